namespace ElaaLab.Estimation;

/// <summary>The strengths in one path's Ising energy.</summary>
/// <param name="Beta">The coupling of neighbours. Negative values make blockage cluster.</param>
/// <param name="Gamma">The bias of each element. Negative values favour visibility.</param>
public sealed record IsingCouplings(double Beta, double Gamma)
{
    /// <summary>A coupling for each of <see cref="NeighbourGraph.Edges"/>, in place of <see cref="Beta"/>.</summary>
    public IReadOnlyList<double>? EdgeBeta { get; init; }

    /// <summary>A bias for each element, in place of <see cref="Gamma"/>.</summary>
    public IReadOnlyList<double>? ElementGamma { get; init; }

    /// <summary>The share of a long line's elements that <see cref="Beta"/> and <see cref="Gamma"/> leave blocked.</summary>
    public double BlockedShare => ShadowProcess.Of(Beta, Gamma).BlockedShare;

    /// <summary>The mean number of elements in a shadow on such a line.</summary>
    public double ShadowLength => ShadowProcess.Of(Beta, Gamma).ShadowLength;

    /// <summary>The coupling on an edge, counted from 0.</summary>
    public double BetaAt(int edge) => EdgeBeta?[edge] ?? Beta;

    /// <summary>The bias of an element, counted from 0.</summary>
    public double GammaAt(int element) => ElementGamma?[element] ?? Gamma;

    /// <summary>The distribution that these couplings give on an array.</summary>
    /// <exception cref="InputException">They are not finite, or were given for another array.</exception>
    public IsingModel On(NeighbourGraph graph) =>
        new(graph, EdgeBeta ?? Enumerable.Repeat(Beta, graph.Edges.Count), ElementGamma ?? Enumerable.Repeat(Gamma, graph.Order.Count));

    /// <summary>
    /// The couplings at <paramref name="ratio"/> times the spacing. That is exact on a line. A grid is treated as a line along each of
    /// its <paramref name="axes"/>, and each takes an equal part of the bias. Elements that do not cluster have no length to convert.
    /// </summary>
    internal IsingCouplings Resampled(double ratio, int axes)
    {
        if (Beta >= 0)
        {
            return this;
        }

        IsingCouplings line = ShadowProcess.Of(Beta, Gamma / axes).Resampled(ratio).ToCouplings();
        return line with { Gamma = line.Gamma * axes };
    }
}
