namespace ElaaLab.Campaigns;

/// <summary>What a finished run left.</summary>
/// <param name="Folder">The run's folder.</param>
/// <param name="Recordings">The path of each point's recording in the campaign's order, but for any that were moved away.</param>
/// <param name="Warnings">What the run warned of since it was started or resumed. Each recording has its own in its header.</param>
public sealed record RunResult(string Folder, IReadOnlyList<string> Recordings, IReadOnlyList<MeasurementWarning> Warnings);
