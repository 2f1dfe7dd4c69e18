using System.Collections.Concurrent;
using ElaaLab.Analysis;

namespace ElaaLab.Cli.Terminal;

/// <summary>Collects a run's final estimates, and prints them and the way on once the progress bar has gone.</summary>
internal sealed class RunResults : IRunObserver
{
    private readonly ConcurrentQueue<EstimateMade> estimates = new();

    public bool WantsSweeps => false;

    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
    {
        if (happening is EstimateMade { Final: true } made)
        {
            estimates.Enqueue(made);
        }

        return Task.CompletedTask;
    }

    /// <summary>Waits for the run, prints, and throws what the run threw.</summary>
    public async Task PrintAtEndAsync(CampaignRun run)
    {
        await ((Task)run.Completion).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        estimates.ToList().ForEach(made => EstimateText.Print(made.Point.Name, made.Estimate, made.Statistics));
        if (!run.Completion.IsCompletedSuccessfully && run.CountSafeSweeps() is > 0 and var safe)
        {
            string recover =
                Directory.GetFiles(run.Folder, "*.journal") is [] ? "" : ", or use 'elaalab recover' to keep them as they stand";
            Console.Error.WriteLine(
                Messages.Plain($"{safe} of {run.Status.Total} sweeps are safe in {run.Folder}. Add --resume to go on{recover}."));
        }

        var files = (await run.Completion).Recordings.Select(path => new[] { "recording", path });
        Messages.Table("", files.Append(["report", Path.Join(run.Folder, "report.html")]).Where(row => File.Exists(row[1])));
    }
}
