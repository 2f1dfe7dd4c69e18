using System.Diagnostics;
using ElaaLab.Estimation;
using ElaaLab.Files;
using ElaaLab.Recordings;
using ElaaLab.Reports;
using Microsoft.Extensions.Logging;

namespace ElaaLab.Campaigns;

/// <summary>
/// Estimates and reports beside acquisition, on threads of its own. The scan never waits for it, and goes on if it fails.
/// </summary>
internal sealed class SessionAnalysis(
    Campaign campaign, RunFolder folder, RunMonitor monitor, CancellationToken stopping) : IAsyncDisposable
{
    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
    private readonly Dictionary<CampaignPoint, ChannelEstimate> estimates = [];
    private readonly List<CampaignPoint> saved = [];
    private readonly List<string> missing = [];
    private Task queue = Task.CompletedTask;

    /// <summary>One core is left to the scan.</summary>
    private EstimatorOptions Options => campaign.EstimatorOptions with { Threads = Math.Max(1, Environment.ProcessorCount - 1) };

    /// <summary>Estimates from a growing journal until the result is disposed of.</summary>
    public IAsyncDisposable Follow(CampaignPoint point, Journal journal)
    {
        var following = new Following(CancellationTokenSource.CreateLinkedTokenSource(ending.Token));
        if (campaign is { Estimator: { } estimator, File.Estimate.Live: true })
        {
            CancellationToken over = following.Source.Token;
            void Work() => Guarded(point, "The live estimate", () => KeepEstimating(estimator, point, journal, over), over);
            new Thread(Work) { IsBackground = true, Priority = ThreadPriority.Lowest }.Start();
        }

        return following;
    }

    /// <summary>Has a saved point estimated, after those before it.</summary>
    public void Enqueue(CampaignPoint point)
    {
        saved.Add(point);
        if (campaign.Estimator is { } estimator)
        {
            Enqueue(() => Produce(point, point.EstimateName, path => EstimateRecording(estimator, point, path)));
        }
    }

    /// <summary>Waits for the estimates, and writes the report.</summary>
    public async Task FinishAsync()
    {
        if (saved.Count > 0)
        {
            Enqueue(() => Produce(null, RunFolder.ReportName, WriteReport));
        }

        await queue;
        ending.Token.ThrowIfCancellationRequested();
        if (missing.Count > 0)
        {
            string whole = saved.All(point => File.Exists(folder.Recording(point))) ? "The recordings are whole. " : "";
            throw new IOException(
                $"{string.Join(", ", missing.Take(5))}{(missing.Count > 5 ? " and more" : "")} could not be written. "
                + $"{whole}Mend the cause, and add --resume to finish the run.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await ending.CancelAsync();
        await queue;
        ending.Dispose();
    }

    private void Enqueue(Action work) =>
        queue = queue.ContinueWith(_ => work(), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);

    private void KeepEstimating(IEstimator estimator, CampaignPoint point, Journal journal, CancellationToken over)
    {
        // Resting for twice as long as the last estimate took keeps this to a third of one core's time.
        int seen = 0;
        for (TimeSpan rest = LeastRest; !over.WaitHandle.WaitOne(rest);)
        {
            if (journal.NextStep != seen)
            {
                seen = journal.NextStep;
                long start = Stopwatch.GetTimestamp();
                ChannelEstimate estimate = estimator.Estimate(Excerpt.Of(PointStore.Calibrated(journal)).ReadChannel(), Options, over);
                over.ThrowIfCancellationRequested();
                monitor.Publish(new EstimateMade(point, estimate, Final: false));
                rest = LeastRest + (2 * Stopwatch.GetElapsedTime(start));
            }
        }
    }

    private void Produce(CampaignPoint? point, string name, Action<string> write)
    {
        missing.Add(name);
        Guarded(point, $"Writing {name}", () =>
        {
            write(folder.Reserve(name));
            missing.Remove(name);
        }, ending.Token);
    }

    private void EstimateRecording(IEstimator estimator, CampaignPoint point, string path)
    {
        using var recording = Recording.Open(folder.Recording(point));
        ChannelEstimate estimate = estimates[point] = estimator.Estimate(Excerpt.Of(recording.Content), Options, ending.Token);
        OutputFile.WriteText(path, EstimateJson.Line(folder.Recording(point), estimate) + "\n");
        monitor.Log.LogInformation(
            "Point {Point}: {Paths} paths explain {Explained:P1} of the energy", point.Name, estimate.Paths.Count, estimate.Explained);
        monitor.Publish(new EstimateMade(point, estimate, Final: true));
    }

    private void WriteReport(string path) => monitor.Warn(
        null, Report.Write(path, campaign.Name, Sections(), ending.Token).Select(text => Warnings.Now(Warnings.Analysis, text)));

    private IEnumerable<ReportSection> Sections()
    {
        foreach (CampaignPoint point in saved.Where(point => File.Exists(folder.Recording(point))))
        {
            using var recording = Recording.Open(folder.Recording(point));
            yield return new(point.Name, Excerpt.Of(recording.Content), estimates.GetValueOrDefault(point));
        }
    }

    private void Guarded(CampaignPoint? point, string what, Action work, CancellationToken over)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            // After cancellation, any failure is only the journal or the recording being closed under the work.
            if (!over.IsCancellationRequested)
            {
                monitor.Log.LogError(error, "{What} failed", what);
                monitor.Warn(point, Warnings.Now(Warnings.Analysis, $"{what} failed, and the sweeps are unaffected. {error.Message}"));
            }
        }
    }

    /// <summary>Cancels without waiting, since the scan must not wait for an estimator.</summary>
    private sealed record Following(CancellationTokenSource Source) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync()
        {
            await Source.CancelAsync();
            Source.Dispose();
        }
    }
}
