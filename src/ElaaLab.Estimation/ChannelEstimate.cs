using System.Numerics;

namespace ElaaLab.Estimation;

/// <summary>What an estimator found in one channel.</summary>
public sealed record ChannelEstimate
{
    /// <summary>The name of the method.</summary>
    public required string Method { get; init; }

    /// <summary>The paths, strongest first.</summary>
    public required IReadOnlyList<PathEstimate> Paths { get; init; }

    /// <summary>The noise power of one sample.</summary>
    public required double NoiseVariance { get; init; }

    /// <summary>The share of the channel's energy that the paths account for.</summary>
    public required double Explained { get; init; }

    /// <summary>The diffuse multipath, or null if none stands out from the noise or the method does not look for it.</summary>
    public DiffuseMultipath? Diffuse { get; init; }

    /// <summary>The walls that the mirror paths show.</summary>
    public IReadOnlyList<WallEstimate> Walls { get; init; } = [];

    /// <summary>The objects that cast the shadows. Those that move are in <see cref="Snapshots"/> only.</summary>
    public IReadOnlyList<BlockerEstimate> Blockers { get; init; } = [];

    /// <summary>
    /// The factor by which each element's port multiplies all paths, or none if the data shows no such errors. Their logarithms have
    /// a mean of 0. It is NaN where nothing was measured. The other results are corrected for them.
    /// </summary>
    public IReadOnlyList<Complex> PortGains { get; init; } = [];

    /// <summary>The bend of a line array, or null if the data shows none. The other results are corrected for it.</summary>
    public RailBend? Bend { get; init; }

    /// <summary>With <see cref="EstimatorOptions.Track"/>, the shadows and blockers in each snapshot. Otherwise empty.</summary>
    public IReadOnlyList<SnapshotEstimate> Snapshots { get; init; } = [];

    /// <summary>The time that the estimation took.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>Each reason to doubt the result, as a sentence.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// Makes the fitted paths' response as a channel of one snapshot, to subtract from the data; null if the method has none.
    /// </summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public Func<ChannelData>? Reconstruct { get; init; }
}
