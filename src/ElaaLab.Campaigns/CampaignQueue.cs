using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace ElaaLab.Campaigns;

/// <summary>
/// Campaign files that run one after another while the host does. Get it from the host's services. With
/// <see cref="ElaaLabBuilder.KeepQueueIn"/>, every change is on disk before it is answered.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "It is a queue.")]
public sealed class CampaignQueue : IDisposable
{
    internal const int MostJobs = 1000;

    private readonly Lock gate = new();
    private readonly SemaphoreSlim news = new(0);
    private readonly CampaignRunner runner;
    private readonly ConfinedFolder? folder;
    private readonly QueueFile? file;
    private ImmutableList<Job> jobs = [];
    private int lastId;

    /// <summary>Takes up the jobs that an earlier host left, and the unfinished runs in the folder. It starts none of them.</summary>
    internal CampaignQueue(CampaignRunner runner, string? path)
    {
        this.runner = runner;
        if (path is null)
        {
            return;
        }

        folder = new(path);
        file = new(folder.Root);
        jobs = Ownership.Transfer(file, stored => stored.Read()).Select(job => job.State switch
        {
            JobState.Running => job with { State = JobState.Interrupted },
            JobState.Queued => job with { State = JobState.Held },
            _ => job,
        }).ToImmutableList();
        lastId = jobs.Select(job => job.Id).DefaultIfEmpty().Max();
        jobs = jobs.AddRange(UnfinishedRuns(folder).Where(run => jobs.All(job => job.Out != run.Out))
            .Select(run => new Job(++lastId, run.Campaign, run.Out, JobState.Interrupted)));
    }

    /// <summary>The jobs in the order in which they run. The same list comes back for as long as nothing changes.</summary>
    public IReadOnlyList<Job> Jobs => jobs;

    /// <summary>The full path of the folder in which the queue is kept, or null if it is kept in memory.</summary>
    public string? Folder => folder?.Root;

    internal bool IsEnding => runner.IsHostStopping;

    /// <summary>Checks a campaign file, and queues it. The file is read again when its turn comes.</summary>
    /// <param name="campaign">The file.</param>
    /// <param name="output">The folder of its run. By default <c>runs/NAME</c>, numbered if that is taken.</param>
    /// <param name="resume">Whether to go on with the run that is there.</param>
    /// <param name="unattended">Whether prompts are confirmed at once. Otherwise it waits for <see cref="RunControl.Confirm"/>.</param>
    /// <exception cref="InputException">The campaign has a mistake.</exception>
    /// <exception cref="FileNotFoundException">The queue's folder has no such campaign file.</exception>
    /// <exception cref="UnauthorizedAccessException">A path leads out of the queue's folder.</exception>
    /// <exception cref="InvalidOperationException">The folder is taken, or the queue is full.</exception>
    public Job Add(string campaign, string? output = null, bool resume = false, bool unattended = false)
    {
        (campaign, output) = (Relative(campaign), output is null ? null : Relative(output));

        // A mistake in the file is reported now, not in the middle of the night.
        runner.Plan(Load(campaign));
        lock (gate)
        {
            output = output is null
                ? FreshFolder(campaign, resume)
                : folder?.Relative(folder.Resolve(output.TrimEnd('/', '\\'))) ?? output;
            RefuseIfBusy(output);
            if (!resume && RunManifest.Read(Resolve(output)) is not null)
            {
                throw new InvalidOperationException(
                    $"{output} holds a run already. Add \"resume\": true to go on with it, or choose another folder.");
            }

            ImmutableList<Job> kept = jobs.RemoveAll(job => job.Out == output);
            if (kept.Count >= MostJobs)
            {
                Job? oldest = kept.Find(job => job.State == JobState.Done);
                kept = oldest is null ? throw new InvalidOperationException($"The queue is full at {MostJobs} jobs.") : kept.Remove(oldest);
            }

            return Enqueue(kept, new(++lastId, campaign, output, JobState.Queued, resume, unattended));
        }
    }

    /// <summary>Puts a job that did not finish back at the end of the queue.</summary>
    /// <exception cref="KeyNotFoundException">There is no such job.</exception>
    /// <exception cref="InvalidOperationException">It is queued, running or done.</exception>
    public Job Resume(int id)
    {
        lock (gate)
        {
            Job job = Find(id);
            bool begun = job.Resume || job.State != JobState.Held;
            return job.IsActive() || job.State == JobState.Done
                ? throw new InvalidOperationException($"Job {id} is {Names.Key($"{job.State}")}, so there is nothing to resume.")
                : Enqueue(jobs.Remove(job), job with { State = JobState.Queued, Resume = begun, Error = null });
        }
    }

    /// <summary>Takes a job off the list. Its files stay.</summary>
    /// <exception cref="KeyNotFoundException">There is no such job.</exception>
    /// <exception cref="InvalidOperationException">It is running.</exception>
    public Job Remove(int id)
    {
        lock (gate)
        {
            Job job = Find(id);
            if (job.State == JobState.Running)
            {
                throw new InvalidOperationException($"Job {id} is running. Stop it first.");
            }

            Store(jobs.Remove(job));
            return job;
        }
    }

    /// <summary>Waits for the next queued job, and marks it as running.</summary>
    internal async Task<Job> TakeAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await news.WaitAsync(cancellation);

            // A run that the program started itself has the bench first, and holds the jobs as one of them would.
            if (!await runner.WaitForBenchAsync(cancellation))
            {
                End(id: 0, JobState.Stopped);
            }

            lock (gate)
            {
                if (jobs.Find(job => job.State == JobState.Queued) is { } next)
                {
                    Note(jobs.Replace(next, next with { State = JobState.Running }));
                    return next;
                }
            }
        }
    }

    /// <summary>Records how a job ended. Unless it is done, the jobs behind it are held.</summary>
    internal void End(int id, JobState state, string? error = null)
    {
        lock (gate)
        {
            Note(jobs.ConvertAll(job => job.Id == id ? job with { State = state, Error = error }
                : job.State == JobState.Queued && state != JobState.Done ? job with { State = JobState.Held }
                : job));
        }
    }

    internal Task RunAsync(Job job, CancellationToken cancellation) => runner.RunAsync(
        Load(job.Campaign),
        Resolve(job.Out),
        new() { Resume = job.Resume, Prompts = job.Unattended ? PromptHandling.Confirm : PromptHandling.Wait },
        cancellation);

    /// <summary>Frees the queue's folder. The host does this.</summary>
    public void Dispose() => file?.Dispose();

    /// <summary>Each run that never finished, whoever started it, with the campaign file that still has its text.</summary>
    private static IEnumerable<(string Campaign, string Out)> UnfinishedRuns(ConfinedFolder folder)
    {
        var campaigns = new Lazy<ILookup<string, string>>(() => folder.FindYaml("receiver").ToLookup(file => file.Text, file => file.Path));
        return from found in folder.ReadEach([Path.GetExtension(RunManifest.FileName)], file => RunManifest.Read(file.DirectoryName!))
               let output = folder.Relative(found.File.DirectoryName!)
               where !found.Content.Finished && output != "."
               from campaign in campaigns.Value[found.Content.Campaign].Take(1)
               select (campaign, output);
    }

    private string Relative(string path) => folder is not null && Path.IsPathFullyQualified(path) ? folder.Relative(path) : path;

    private string Resolve(string path) => folder?.Resolve(path) ?? path;

    private Campaign Load(string path) => Campaign.Load(folder?.ResolveFile(path, ".yaml", ".yml") ?? path);

    private Job Find(int id) => jobs.Find(job => job.Id == id) ?? throw new KeyNotFoundException("There is no such job.");

    private void RefuseIfBusy(string output)
    {
        if (jobs.Find(job => job.IsActive() && job.Out == output) is { } other)
        {
            throw new InvalidOperationException($"Job {other.Id} is to write to {output} already.");
        }
    }

    private string FreshFolder(string campaign, bool resume)
    {
        string stem = resume
            ? throw new InputException("Say with \"out\" which run to resume.")
            : $"runs/{Path.GetFileNameWithoutExtension(Resolve(campaign)).TrimEnd('.', ' ')}";
        return Enumerable.Range(1, int.MaxValue - 1).Select(n => n == 1 ? stem : $"{stem}-{n}")
            .First(name => jobs.All(job => job.Out != name) && !Path.Exists(Resolve(name)));
    }

    private Job Enqueue(ImmutableList<Job> others, Job job)
    {
        Store(others.Add(job));
        news.Release();
        return job;
    }

    private void Store(ImmutableList<Job> changed)
    {
        file?.Write(changed);
        jobs = changed;
    }

    /// <summary>What has happened holds even if it cannot be stored, as on a full disk.</summary>
    private void Note(ImmutableList<Job> changed)
    {
        try
        {
            Store(changed);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            jobs = changed;
        }
    }
}
