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

/// <summary>Estimates each point of one run while it is measured and once it is saved, and hands it to the report.</summary>
internal sealed class RunAnalysis
{
    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(1);

    private readonly CampaignPlan plan;
    private readonly IEstimator? estimator;
    private readonly EstimatorOptions options;
    private readonly RunReport report;

    /// <summary>The reference, if it is a recording from before the run and not the first point.</summary>
    private readonly string? referenceFile;

    private Action? stopFollowing;

    /// <exception cref="InputException">The method, the prior, the reference, the box or the number of paths will not do.</exception>
    public RunAnalysis(CampaignPlan plan)
    {
        EstimateSection asked = plan.Campaign.Estimate;
        (this.plan, estimator, report) = (plan, asked.Enabled ? Estimators.Create(asked.Method) : null, new(plan));
        options = new()
        {
            Paths = asked.Paths is null or (>= 1 and <= JointEstimator.MaxPaths)
                ? asked.Paths
                : throw new InputException($"'paths' must be between 1 and {JointEstimator.MaxPaths}."),
            Prior = asked.Prior is { } prior ? PriorFile.Load(prior, plan.Bench.Folder).For(plan.Bench.Array) : null,
            Box = asked.Box switch
            {
                null => null,
                [var corner, var opposite] => new(corner, opposite),
                _ => throw new InputException("'box' must be two opposite corners, such as [[0 m, -2 m, 0 m], [6 m, 2 m, 3 m]]."),
            },
            Track = asked.Track,

            // One core is left to the scan.
            Threads = Math.Max(1, Environment.ProcessorCount - 1),
        };
        if (estimator is not (null or JointEstimator) && (asked.Reference is not null || asked.Box is not null || asked.Track))
        {
            throw new InputException("Only the joint method takes a 'reference', a 'box' or 'track'.");
        }

        referenceFile = estimator is null || asked.Reference is null ? null : FindReference(asked.Reference);
    }

    public IEnumerable<string> Outputs => [.. estimator is null ? [] : plan.Points.Select(EstimateName), .. report.Outputs];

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
                EstimateAndReport(point, cancellation);
                break;
            case ScanFinished { Run: var run }:
                report.Finish(run, cancellation);
                break;
        }
    }

    private static string EstimateName(CampaignPoint point) => point.FileName + ".json";

    /// <summary>The recording that a name stands for, or null for the first point.</summary>
    private string? FindReference(string name)
    {
        if (plan.Points.FirstOrDefault(point => point.Name == name) is { } own)
        {
            return own == plan.Points[0]
                ? null
                : throw new InputException($"The reference '{name}' must be the first point, so that it is measured before the others.");
        }

        string path = Path.Combine(plan.Bench.Folder, name);
        using Recording recording = File.Exists(path)
            ? Recording.Open(path)
            : throw new InputException($"The reference '{name}' is neither a point of this campaign nor a file.");
        return recording.Header.Geometry.Count == plan.Bench.Array.Count
            && recording.Header.Frequencies.Count == plan.Bench.Sweep.Points
            ? path
            : throw new InputException($"The reference '{name}' has other elements or frequencies than this campaign.");
    }

    private ChannelData? ReferenceFor(PointSaved point)
    {
        if (plan.Campaign.Estimate.Reference is null || (referenceFile is null && point.Point.Name == plan.Points[0].Name))
        {
            return null;
        }

        string path = referenceFile ?? Path.Join(Path.GetDirectoryName(point.Path), plan.Points[0].FileName + ".h5");
        using var recording = Recording.Open(path);
        return recording.Content.Excerpt().ReadChannel();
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

    /// <summary>A point whose estimate fails is still in the report.</summary>
    private void EstimateAndReport(PointSaved point, CancellationToken cancellation)
    {
        EstimateMade? made = null;
        try
        {
            if (estimator is not null)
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
        ChannelEstimate estimate = estimator!.Estimate(content, options with { Reference = ReferenceFor(point) }, cancellation);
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
