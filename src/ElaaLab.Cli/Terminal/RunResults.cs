using System.Collections.Concurrent;
using ElaaLab.Campaigns;

namespace ElaaLab.Cli.Terminal;

/// <summary>Collects a run's final estimates, and prints them and the way on once the progress bar has gone.</summary>
internal sealed class RunResults : IRunObserver
{
    private readonly ConcurrentQueue<EstimateMade> estimates = new();
    private readonly CampaignRun run;

    public RunResults(CampaignRun run)
    {
        this.run = run;
        run.Subscribe(this);
    }

    public void Notice(RunEvent happening)
    {
        if (happening is EstimateMade { Final: true } made)
        {
            estimates.Enqueue(made);
        }
    }

    public void Print()
    {
        foreach (EstimateMade made in estimates)
        {
            EstimateText.Print(made.Point.Name, made.Estimate);
        }

        if (run.Status.State == RunState.Done)
        {
            var files = run.Campaign.Points.Select(point => new[] { "recording", run.Folder.Recording(point) })
                .Append(["report", run.Folder.Report]);
            Messages.Table("", files.Where(row => File.Exists(row[1])));
        }
        else if (run.CountSafeSweeps() is > 0 and var safe)
        {
            string recover = run.Campaign.Points.Any(point => File.Exists(run.Folder.Journal(point)))
                ? ", or use 'elaalab recover' to keep them as they stand"
                : "";
            Console.Error.WriteLine(
                Messages.Plain($"{safe} of {run.Status.Total} sweeps are safe in {run.Folder.Path}. Add --resume to go on{recover}."));
        }
    }
}
