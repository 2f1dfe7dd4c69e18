namespace ElaaLab.Estimation;

/// <summary>What an estimator may be told. None of it is needed.</summary>
public sealed record EstimatorOptions
{
    /// <summary>The number of paths, or null to find it.</summary>
    public int? Paths { get; init; }

    /// <summary>The blockage prior, or null for <see cref="IsingPrior.Default"/>.</summary>
    public IsingPrior? Prior { get; init; }

    /// <summary>
    /// The same scene with nothing in the way, on the same elements and frequencies. An element is then blocked where a path has lost
    /// over half of the amplitude that it has there, and <see cref="PathEstimate.Amplitude"/> is the ratio of the two.
    /// </summary>
    public ChannelData? Reference { get; init; }

    /// <summary>
    /// A box that holds the user and the scatterers. It settles the side of a flat array and the choice among grating lobes. Paths
    /// from outside it, such as images in walls, are still found, but need more evidence and are not called the line of sight.
    /// </summary>
    public SourceBox? Box { get; init; }

    /// <summary>
    /// Whether to follow shadows and blockers through the snapshots, into <see cref="ChannelEstimate.Snapshots"/>. The user, the walls
    /// and the scatterers must stand still.
    /// </summary>
    public bool Track { get; init; }

    /// <summary>The most threads to use, or null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Receives the number of paths found so far.</summary>
    public IProgress<int>? Progress { get; init; }
}
