using System.Diagnostics;
using ElaaLab.Campaigns;
using ElaaLab.Estimation;
using ElaaLab.Files;
using ElaaLab.Methods;
using ElaaLab.Priors;
using ElaaLab.Recordings;
using ElaaLab.Reports;
using Microsoft.Extensions.Logging;

namespace ElaaLab.Analysis;

/// <summary>Estimates each point of one run while it is measured and once it is saved, and writes the report.</summary>
internal sealed class RunAnalysis
{
    private const string ReportName = "report.html";
    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(1);

    private readonly CampaignPlan plan;
    private readonly IEstimator? estimator;
    private readonly EstimatorOptions options;
    private readonly OrderedDictionary<PointSaved, ChannelEstimate?> saved = [];
    private Action? stopFollowing;

    /// <exception cref="InputException">The method, the prior or the number of paths will not do.</exception>
    public RunAnalysis(CampaignPlan plan)
    {
        EstimateSection asked = plan.Campaign.Estimate;
        (this.plan, estimator) = (plan, asked.Enabled ? Estimators.Create(asked.Method) : null);
        options = new()
        {
            Paths = asked.Paths is null or (>= 1 and <= JointEstimator.MaxPaths)
                ? asked.Paths
                : throw new InputException($"'paths' must be between 1 and {JointEstimator.MaxPaths}."),
            Prior = asked.Prior is { } prior ? PriorFile.Load(prior, plan.Bench.Folder).For(plan.Bench.Array) : null,

            // One core is left to the scan.
            Threads = Math.Max(1, Environment.ProcessorCount - 1),
        };
    }

    public IEnumerable<string> Outputs => [.. estimator is null ? [] : plan.Points.Select(EstimateName), ReportName];

    public void Observe(RunEvent happening, CancellationToken cancellation)
    {
        if (happening is PointSaved or RunEnded)
        {
            Interlocked.Exchange(ref stopFollowing, null)?.Invoke();
        }

        switch (happening)
        {
            case PointStarted started when estimator is not null && plan.Campaign.Estimate.Live:
                var following = new CancellationTokenSource();
                stopFollowing = following.Cancel;
                new Thread(() => Follow(started, following.Token)) { IsBackground = true, Priority = ThreadPriority.Lowest }.Start();
                break;
            case PointSaved point:
                saved[point] = null;
                if (estimator is not null)
                {
                    Write(point.Run, EstimateName(point.Point), path => Estimate(point, path, cancellation));
                }

                break;
            case ScanFinished { Run: var run } when saved.Count > 0:
                Write(run, ReportName, path => WriteReport(run, path, cancellation));
                break;
        }
    }

    private static string EstimateName(CampaignPoint point) => point.FileName + ".json";

    private static void Write(CampaignRun run, string name, Action<string> write)
    {
        try
        {
            write(run.Reserve(name));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new IOException($"{name} could not be written: {error.Message}", error);
        }
    }

    private void Follow(PointStarted started, CancellationToken over)
    {
        try
        {
            // Resting for twice as long as the last estimate took keeps this to a third of one core's time.
            DateTimeOffset? seen = started.Sweeps > 0 ? DateTimeOffset.MinValue : null;
            for (TimeSpan rest = LeastRest; !over.WaitHandle.WaitOne(rest);)
            {
                RunStatus now = started.Run.Status;
                if (now.LastSweep != seen && started.Content() is var content && HasSweeps(content))
                {
                    seen = now.LastSweep;
                    long start = Stopwatch.GetTimestamp();
                    ChannelEstimate estimate = estimator!.Estimate(content.Excerpt().ReadChannel(), options, over);
                    over.ThrowIfCancellationRequested();
                    started.Run.Publish(new EstimateMade(started.Point, estimate, Final: false));
                    rest = LeastRest + (2 * Stopwatch.GetElapsedTime(start));
                }
            }
        }
        catch (Exception error)
        {
            // The journal is closed as soon as its point is saved, or the run ends.
            if (!over.IsCancellationRequested && error is not ObjectDisposedException)
            {
                string text = $"The live estimate failed, and the sweeps are unaffected. {error.Message}";
                started.Run.Warn(started.Point, new(WarningCodes.Analysis, text));
            }
        }

        static bool HasSweeps(RecordingContent content) => content.Stamp?.Invoke(0, 0) is not null;
    }

    private void Estimate(PointSaved point, string path, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var recording = Recording.Open(point.Path);
        ChannelEstimate estimate = saved[point] = estimator!.Estimate(recording.Content.Excerpt(), options, cancellation);
        OutputFile.WriteText(path, EstimateJson.Line(point.Path, estimate) + "\n");
        point.Run.Log.LogInformation(
            "Point {Point}: {Paths} paths explain {Explained:P1} of the energy",
            point.Point.Name, estimate.Paths.Count, estimate.Explained);
        point.Run.Publish(new EstimateMade(point.Point, estimate, Final: true));
    }

    private void WriteReport(CampaignRun run, string path, CancellationToken cancellation)
    {
        foreach (string problem in Report.Write(path, plan.Name, Sections(), cancellation))
        {
            run.Warn(null, new(WarningCodes.Analysis, problem));
        }
    }

    private IEnumerable<ReportSection> Sections()
    {
        foreach (var (point, estimate) in saved.Where(entry => File.Exists(entry.Key.Path)))
        {
            using var recording = Recording.Open(point.Path);
            yield return new(point.Point.Name, recording.Content.Excerpt(), estimate);
        }
    }
}
