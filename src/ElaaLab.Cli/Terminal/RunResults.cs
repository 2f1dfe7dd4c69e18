using System.Collections.Concurrent;
using ElaaLab.Analysis;

namespace ElaaLab.Cli.Terminal;

/// <summary>Collects a run's final estimates, and prints them and the way on once the progress bar has gone.</summary>
/// <param name="json">If the host has this, standard output is left to it.</param>
internal sealed class RunResults(RunJson? json = null) : IRunObserver
{
    /// <summary>Only the text is kept, since an estimate holds values for every element.</summary>
    private readonly ConcurrentQueue<(string[] Lines, IReadOnlyList<string> Warnings)> estimates = new();

    private readonly WarningTally raised = new(), inEstimates = new();

    public bool WantsSweeps => false;

    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
    {
        if (happening is WarningRaised(var at, var warning))
        {
            raised.Add(warning, at?.Index);
        }
        else if (happening is EstimateMade(var point, var estimate, Final: true) made && json is null)
        {
            estimates.Enqueue(([.. EstimateText.Lines(point.Name, estimate, made.Statistics)], estimate.Warnings));
            estimate.Warnings.Distinct().ToList().ForEach(text => inEstimates.Add(new(WarningCodes.Other, text), point.Index));
        }

        return Task.CompletedTask;
    }

    /// <summary>Waits for the run, prints, and throws what the run threw.</summary>
    public async Task PrintAtEndAsync(CampaignRun run)
    {
        await ((Task)run.Completion).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        PrintEstimates([.. run.Plan.Points.Select(point => point.Name)]);
        if (!run.Completion.IsCompletedSuccessfully && run.CountSafeSweeps() is > 0 and var safe)
        {
            string recover =
                Directory.GetFiles(run.Folder, "*.journal") is [] ? "" : ", or use 'elaalab recover' to save them as a recording";
            Console.Error.WriteLine(
                Messages.Plain($"{safe} of {run.Status.Total} sweeps are safe in {run.Folder}. Add --resume to go on{recover}."));
        }

        var files = (await run.Completion).Recordings.Select(path => new[] { "recording", path });
        files = files.Append(["report", Path.Join(run.Folder, "report.html")]).Where(row => File.Exists(row[1]));
        Messages.Table("", json is null ? files : []);
    }

    /// <summary>A warning that several estimates share follows them all. One that recurred and is in none goes to standard error.</summary>
    private void PrintEstimates(string[] names)
    {
        IReadOnlyList<WarningCount> counts = inEstimates.Counts;
        foreach (var (lines, warnings) in estimates)
        {
            EstimateText.Print(lines, warnings.Where(text => inEstimates.TimesOf(new(WarningCodes.Other, text)) == 1));
        }

        RecurringWarnings.Lines(counts, "point", names).ToList().ForEach(Console.WriteLine);
        var others = raised.Counts.Where(count =>
            count.Times > 1 && !counts.Any(told => told.Newest.Text.EndsWith(count.Newest.Text, StringComparison.Ordinal)));
        RecurringWarnings.Lines(others, "point", names).ToList().ForEach(Console.Error.WriteLine);
    }
}
