namespace ElaaLab.Priors;

/// <summary>What form of prior to fit, and what is known of the data. None of it is needed.</summary>
public sealed record PriorFitOptions
{
    /// <summary>Whether the line of sight gets its own couplings. Masks of scattered paths imply it.</summary>
    public bool PerPath { get; init; }

    /// <summary>Whether each edge and element gets its own value, held near the common one.</summary>
    public bool PerElement { get; init; }

    /// <summary>Whether the recordings are walks, whose shadows are followed through the snapshots.</summary>
    public bool Track { get; init; }

    /// <summary>The number of paths in each recording, or null to find it.</summary>
    public int? Paths { get; init; }

    /// <summary>The array that masks belong to.</summary>
    public MaskLayout MaskLayout { get; init; } = new();

    /// <summary>Mask files of scattered paths, with wildcards if need be. The other masks are then of the line of sight.</summary>
    public IReadOnlyList<string> ScatteredMaskFiles { get; init; } = [];

    /// <summary>The most threads to use, or null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Receives a line for each round of a fit that runs the estimator.</summary>
    public Action<string>? Log { get; init; }
}
