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

    /// <summary>The coupling on an edge, counted from 0.</summary>
    public double BetaAt(int edge) => EdgeBeta?[edge] ?? Beta;

    /// <summary>The bias of an element, counted from 0.</summary>
    public double GammaAt(int element) => ElementGamma?[element] ?? Gamma;

    /// <summary>The distribution that these couplings give on an array.</summary>
    /// <exception cref="InputException">They are not finite, or were given for another array.</exception>
    public IsingModel On(NeighbourGraph graph) =>
        new(graph, EdgeBeta ?? Enumerable.Repeat(Beta, graph.Edges.Count), ElementGamma ?? Enumerable.Repeat(Gamma, graph.Order.Count));
}
