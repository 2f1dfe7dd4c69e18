using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns;

/// <summary>
/// Watches a run. It is called on the run's own threads, so it must return at once. The run logs and ignores what it throws.
/// </summary>
internal interface IRunObserver
{
    void Notice(RunEvent happening);
}

internal abstract record RunEvent;

/// <summary>
/// A point's scan begins, or resumes with <paramref name="Sweeps"/> taken. <paramref name="Content"/> gives its calibrated sweeps so
/// far, and fails once the point is saved.
/// </summary>
internal sealed record PointStarted(CampaignPoint Point, RecordingHeader Header, int Sweeps, Func<RecordingContent> Content) : RunEvent;

/// <summary>A sweep is in the journal. The trace is the uncalibrated channel, and is never changed afterwards.</summary>
internal sealed record SweepStored(CampaignPoint Point, int Snapshot, int Element, Complex[] Trace) : RunEvent;

/// <summary>Something that the operator should know now.</summary>
internal sealed record WarningRaised(CampaignPoint? Point, MeasurementWarning Warning) : RunEvent;

internal sealed record PointSaved(CampaignPoint Point, string Path) : RunEvent;

/// <summary>An estimate from the sweeps so far, or the final one from the point's recording.</summary>
internal sealed record EstimateMade(CampaignPoint Point, ChannelEstimate Estimate, bool Final) : RunEvent;
