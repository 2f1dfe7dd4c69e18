namespace ElaaLab.Simulation;

/// <summary>Draws blockage from the paper's Ising prior, whose energy is the sum of beta s s' and gamma s with s = +1 visible.</summary>
public sealed record IsingDraw
{
    /// <summary>The coupling of neighbours. Below 0, they tend to be alike.</summary>
    [Range(-20.0, 20.0)]
    public required double Beta { get; init; }

    /// <summary>The bias of each element. Below 0, it tends to be visible.</summary>
    [Range(-20.0, 20.0)]
    public required double Gamma { get; init; }

    /// <summary>Which elements are visible. The draw is exact on a chain or ring, and by Gibbs sampling on a mesh.</summary>
    public bool[] Draw(NeighbourGraph graph, KeyedRandom random) =>
        new IsingModel(graph, Enumerable.Repeat(Beta, graph.Edges.Count), Enumerable.Repeat(Gamma, graph.Order.Count))
            .Draw([.. Enumerable.Repeat(1.0, graph.Order.Count)], random.Uniform);
}
