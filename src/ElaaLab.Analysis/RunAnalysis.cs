using System.Diagnostics;
using ElaaLab.Campaigns;
using ElaaLab.Estimation;
using ElaaLab.Files;
using ElaaLab.Recordings;
using ElaaLab.Reports;
using Microsoft.Extensions.Logging;

namespace ElaaLab.Analysis;

/// <summary>Estimates each point of one run while it is measured and once it is saved, and hands it to the report.</summary>
internal sealed class RunAnalysis
{
    /// <summary>The usual size of a point's part of the report, with an estimate and without.</summary>
    private const long PageBytes = 350_000, BarePageBytes = 200_000;

    /// <summary>An estimate's size is mostly that of each path's visibility at each element. This allows for five paths.</summary>
    private const long EstimateBytesPerElement = 100;

    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(1);

    private readonly CampaignPlan plan;
    private readonly RunReport report;
    private readonly Dictionary<CampaignPoint, (PointEstimator Estimator, ClearScene? Reference)> estimated = [];
    private Action? stopFollowing;

    /// <exception cref="InputException">A point's estimate will not do, or cannot serve <c>until</c>.</exception>
    public RunAnalysis(CampaignPlan plan)
    {
        (this.plan, report) = (plan, new(plan));
        Dictionary<EstimateSection, PointEstimator?> estimators = [];
        foreach (CampaignPoint point in plan.Points)
        {
            EstimateSection asked = plan.SettingsAt(point).Estimate;
            if (!estimators.TryGetValue(asked, out PointEstimator? estimator))
            {
                estimator = estimators[asked] = plan.At(point, "estimate", () => PointEstimator.Of(asked, plan));
            }

            if (estimator is not null)
            {
                estimated[point] = (estimator, plan.At(point, "estimate", () => ClearScene.Of(point, plan)));
            }
        }

        plan.At("until", () => plan.Campaign.Until is null || estimated.Values.Any(point => point.Estimator.Method is JointEstimator)
            ? true
            : throw new InputException("'until' needs the error bars of the joint method, so 'estimate' must be on, with that method."));
    }

    public IEnumerable<string> Outputs => [.. plan.Points.Where(estimated.ContainsKey).Select(EstimateName), .. report.Outputs];

    public long OutputBytes => plan.Points.Sum(point => estimated.ContainsKey(point) ? PageBytes + EstimateBytes(point) : BarePageBytes);

    /// <summary>A point that is another's reference is measured whole, since the other may come to need any of its elements.</summary>
    public ScanVerdict Judge(CampaignPoint point, RecordingContent sweeps, CancellationToken cancellation) =>
        estimated.TryGetValue(point, out var own) && estimated.Values.All(other => other.Reference?.Point != point)
            ? EarlyEnd.Judge(own.Estimator, sweeps, plan.Campaign.Until!.PositionSigma, cancellation)
            : new();

    public void Observe(RunEvent happening, CancellationToken cancellation)
    {
        if (happening is PointSaved or RunEnded)
        {
            Interlocked.Exchange(ref stopFollowing, null)?.Invoke();
        }

        switch (happening)
        {
            case PointStarted started when estimated.ContainsKey(started.Point) && plan.SettingsAt(started.Point).Estimate.Live:
                var following = new CancellationTokenSource();
                stopFollowing = following.Cancel;
                new Thread(() => Follow(started, following.Token)) { IsBackground = true, Priority = ThreadPriority.Lowest }.Start();
                break;
            case PointSaved point:
                EstimateAndReport(point, cancellation);
                break;
            case ScanFinished { Run: var run }:
                report.Finish(run, cancellation);
                break;
        }
    }

    private static string EstimateName(CampaignPoint point) => point.FileName + ".json";

    private long EstimateBytes(CampaignPoint point) => EstimateBytesPerElement * plan.Bench.Array.Count
        * (plan.SettingsAt(point) is { Estimate.Track: true } tracked ? 1L + tracked.Snapshots : 1);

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
                    ChannelEstimate estimate = estimated[started.Point].Estimator.SoFar(content.Excerpt().ReadChannel(), over);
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

        static bool HasSweeps(RecordingContent content) =>
            Enumerable.Range(0, content.Header.Geometry.Count).Any(element => content.Stamp?.Invoke(0, element) is not null);
    }

    /// <summary>A point whose estimate fails is still in the report.</summary>
    private void EstimateAndReport(PointSaved point, CancellationToken cancellation)
    {
        EstimateMade? made = null;
        try
        {
            if (estimated.ContainsKey(point.Point))
            {
                point.Run.WriteOutput(EstimateName(point.Point), path => made = Estimate(point, path, cancellation));
            }
        }
        finally
        {
            report.Add(point, made, cancellation);
        }
    }

    private EstimateMade Estimate(PointSaved point, string path, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var recording = Recording.Open(point.Path);
        RecordingContent content = recording.Content.Excerpt();
        var ((method, options), reference) = estimated[point.Point];
        ChannelEstimate estimate = method.Estimate(content, options with { Reference = reference?.Read(point.Run.Folder) }, cancellation);
        var statistics = ChannelStatistics.Of(content, estimate, cancellation);
        OutputFile.WriteText(path, EstimateJson.Line(point.Path, estimate, statistics) + "\n");
        point.Run.Log.LogInformation(
            "Point {Point}: {Paths} paths explain {Explained:P1} of the energy",
            point.Point.Name, estimate.Paths.Count, estimate.Explained);
        var made = new EstimateMade(point.Point, estimate, Final: true) { Statistics = statistics };
        point.Run.Publish(made);
        return made;
    }
}
