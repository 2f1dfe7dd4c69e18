using ElaaLab.Estimation;

namespace ElaaLab.Priors;

/// <summary>The fit for one kind of path.</summary>
/// <param name="Paths"><c>all</c>, <c>line_of_sight</c> or <c>scattered</c>.</param>
/// <param name="Patterns">How many patterns it rests on.</param>
/// <param name="Beta">The common coupling.</param>
/// <param name="Gamma">The common bias.</param>
/// <param name="Measured">The shadows in the data.</param>
/// <param name="Modelled">The shadows that the prior draws on the same arrays.</param>
internal sealed record CouplingFit(string Paths, int Patterns, Interval Beta, Interval Gamma, RunLengths Measured, RunLengths Modelled);

/// <summary>A fitted prior, and what tells how far to trust it.</summary>
internal sealed record PriorFit(IsingPrior Prior, IReadOnlyList<CouplingFit> Couplings)
{
    /// <summary>Whether the likelihood was exact, and not a pseudo-likelihood.</summary>
    public required bool IsExact { get; init; }

    /// <summary>Whether the shadows have soft edges, and so were taken to end at half the amplitude.</summary>
    public bool SoftEdges { get; init; }

    public required int Scenes { get; init; }

    /// <summary>Null where the data holds no amplitudes, and the prior has the default.</summary>
    public Interval? BlockedVariance { get; init; }

    /// <inheritdoc cref="BlockedVariance"/>
    public Interval? VisibleVariance { get; init; }

    /// <summary>The log-likelihood of held-out scenes in nats per element; null if there is only one.</summary>
    public double? HeldOut { get; init; }

    /// <summary>The same for independent elements (beta = 0), with their own fit of the rest.</summary>
    public double? HeldOutIndependent { get; init; }

    /// <summary>How far values per element were allowed to depart from the common ones, if there are any.</summary>
    public double? Spread { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
