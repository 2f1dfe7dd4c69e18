namespace ElaaLab.Priors;

/// <summary>What form of prior to fit.</summary>
internal sealed record FitOptions
{
    /// <summary>Whether the line of sight gets its own couplings.</summary>
    public bool PerPath { get; init; }

    /// <summary>Whether each edge and element gets its own value, held near the common one.</summary>
    public bool PerElement { get; init; }

    /// <summary>The most threads to use, or null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Receives a line for each round of the fit.</summary>
    public Action<string> Log { get; init; } = _ => { };
}
