using System.Collections.Immutable;
using ElaaLab.Campaigns;

namespace ElaaLab.Live;

/// <summary>The service's jobs in the order in which they run. Every change is on disk before it is answered.</summary>
internal sealed class JobQueue : IDisposable
{
    public const int MostJobs = 1000;

    private readonly Lock gate = new();
    private readonly SemaphoreSlim news = new(0);
    private readonly ServedFolder folder;
    private readonly QueueFile file;
    private int lastId;

    /// <summary>
    /// Takes up the jobs that an earlier service left, and the runs in the folder that were never finished. It starts none of
    /// them.
    /// </summary>
    public JobQueue(ServedFolder folder)
    {
        this.folder = folder;
        file = new(folder.Root);
        try
        {
            Jobs = [.. file.Read().Select(job => job.State switch
            {
                JobState.Running => job with { State = JobState.Interrupted },
                JobState.Queued => job with { State = JobState.Held },
                _ => job,
            })];
            lastId = Jobs.Select(job => job.Id).DefaultIfEmpty().Max();
            Jobs = Jobs.AddRange(new FolderContents(folder).UnfinishedRuns().Where(run => Jobs.All(job => job.Out != run.Out))
                .Select(run => new Job(++lastId, run.Campaign, run.Out, JobState.Interrupted)));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ImmutableList<Job> Jobs { get; private set; }

    public Job Add(JobRequest request)
    {
        lock (gate)
        {
            string output = request.Out is null ? FreshFolder(request) : folder.Relative(folder.Resolve(request.Out.TrimEnd('/', '\\')));
            RefuseIfBusy(output);
            if (!request.Resume && RunManifest.Read(folder.Resolve(output)) is not null)
            {
                throw RefusalException.Conflict(
                    $"{output} holds a run already. Add \"resume\": true to go on with it, or choose another folder.");
            }

            ImmutableList<Job> kept = Jobs.RemoveAll(job => job.Out == output);
            if (kept.Count >= MostJobs)
            {
                Job? oldest = kept.Find(job => job.State == JobState.Done);
                kept = oldest is null ? throw RefusalException.Conflict($"The queue is full at {MostJobs} jobs.") : kept.Remove(oldest);
            }

            return Enqueue(kept, new(++lastId, request.Campaign, output, JobState.Queued, request.Resume, request.Unattended));
        }
    }

    /// <summary>Puts a job that did not finish back at the end of the queue.</summary>
    public Job Resume(int id)
    {
        lock (gate)
        {
            Job job = Find(id);
            return job.IsActive() || job.State == JobState.Done
                ? throw RefusalException.Conflict($"Job {id} is {job.State.ToString().ToLowerInvariant()}, so there is nothing to resume.")
                : Enqueue(Jobs.Remove(job), job with { State = JobState.Queued, Resume = job.Resume || job.State != JobState.Held, Error = null });
        }
    }

    /// <summary>Takes a job off the list. Its files stay.</summary>
    public Job Remove(int id)
    {
        lock (gate)
        {
            Job job = Find(id);
            if (job.State == JobState.Running)
            {
                throw RefusalException.Conflict($"Job {id} is running. Stop it first.");
            }

            Store(Jobs.Remove(job));
            return job;
        }
    }

    /// <summary>Waits for the next queued job, and marks it as running.</summary>
    public async Task<Job> TakeAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await news.WaitAsync(cancellation);
            lock (gate)
            {
                if (Jobs.Find(job => job.State == JobState.Queued) is { } next)
                {
                    Note(Jobs.Replace(next, next with { State = JobState.Running }));
                    return next;
                }
            }
        }
    }

    /// <summary>Records how a job ended. Unless it is done, the jobs behind it are held.</summary>
    public void End(int id, JobState state, string? error = null)
    {
        lock (gate)
        {
            Note(Jobs.ConvertAll(job => job.Id == id ? job with { State = state, Error = error }
                : job.State == JobState.Queued && state != JobState.Done ? job with { State = JobState.Held }
                : job));
        }
    }

    public void Dispose()
    {
        file.Dispose();
        news.Dispose();
    }

    private Job Find(int id) => Jobs.Find(job => job.Id == id) ?? throw RefusalException.NotFound("There is no such job.");

    private void RefuseIfBusy(string output)
    {
        if (Jobs.Find(job => job.IsActive() && job.Out == output) is { } other)
        {
            throw RefusalException.Conflict($"Job {other.Id} is to write to {output} already.");
        }
    }

    private string FreshFolder(JobRequest request)
    {
        string stem = request.Resume
            ? throw new InputException("Say with \"out\" which run to resume.")
            : $"runs/{Path.GetFileNameWithoutExtension(folder.Resolve(request.Campaign)).TrimEnd('.', ' ')}";
        return Enumerable.Range(1, int.MaxValue - 1).Select(n => n == 1 ? stem : $"{stem}-{n}")
            .First(name => Jobs.All(job => job.Out != name) && !Path.Exists(folder.Resolve(name)));
    }

    private Job Enqueue(ImmutableList<Job> others, Job job)
    {
        Store(others.Add(job));
        news.Release();
        return job;
    }

    private void Store(ImmutableList<Job> jobs)
    {
        file.Write(jobs);
        Jobs = jobs;
    }

    /// <summary>What has happened holds even if it cannot be stored, as on a full disk.</summary>
    private void Note(ImmutableList<Job> jobs)
    {
        try
        {
            Store(jobs);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Jobs = jobs;
        }
    }
}
