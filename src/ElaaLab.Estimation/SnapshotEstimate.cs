namespace ElaaLab.Estimation;

/// <summary>The shadows in one snapshot of a scene in which blockers move.</summary>
/// <param name="Visibility">For each of <see cref="ChannelEstimate.Paths"/>, each element's probability of seeing it.</param>
/// <param name="Blockers">The blockers whose place this snapshot shows.</param>
public sealed record SnapshotEstimate(IReadOnlyList<IReadOnlyList<double>> Visibility, IReadOnlyList<BlockerEstimate> Blockers);
