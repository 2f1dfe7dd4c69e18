namespace ElaaLab.Estimation;

/// <summary>What an estimator may be told. None of it is needed.</summary>
public sealed record EstimatorOptions
{
    /// <summary>The number of paths, or null to find it.</summary>
    public int? Paths { get; init; }

    /// <summary>The blockage prior, or null for <see cref="IsingPrior.Default"/>.</summary>
    public IsingPrior? Prior { get; init; }

    /// <summary>The most threads to use, or null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Receives the number of paths found so far.</summary>
    public IProgress<int>? Progress { get; init; }
}
