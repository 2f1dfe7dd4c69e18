namespace ElaaLab.Campaigns;

/// <summary>
/// An observer that tells when a campaign's <c>until</c> is met. <c>AddAnalysis()</c> adds one, and the last that was added is asked.
/// </summary>
public interface IScanJudge : IRunObserver
{
    /// <summary>
    /// Judges the calibrated sweeps of a point between two passes, while the scan waits. The same sweeps must get the same verdict,
    /// so that a resumed run ends where an unbroken one does. If it throws, the run warns and the scan goes on.
    /// </summary>
    ScanVerdict Judge(CampaignPlan plan, CampaignPoint point, RecordingContent sweeps, CancellationToken cancellation);
}

/// <summary>What the sweeps so far say about the rest of a scan.</summary>
public sealed record ScanVerdict
{
    /// <summary>Why the scan may end here, as a sentence for the recording, or null if it should go on.</summary>
    public string? Enough { get; init; }

    /// <summary>The indices of the elements to measure before any others.</summary>
    public IReadOnlyList<int> Wanted { get; init; } = [];
}
