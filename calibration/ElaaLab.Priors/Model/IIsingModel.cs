using ElaaLab.Estimation;

namespace ElaaLab.Priors;

/// <summary>An Ising distribution on one array. An instance serves one thread.</summary>
internal interface IIsingModel
{
    static IIsingModel For(NeighbourGraph graph, IsingCouplings couplings) =>
        graph.Topology == ArrayTopology.Mesh ? new MeshModel(graph, couplings) : new ChainModel(graph, couplings);

    /// <summary>The log-likelihood of the evidence, exact or pseudo, with the states summed out.</summary>
    /// <param name="evidence">What was observed at each element.</param>
    /// <param name="drawn">States drawn given the evidence, on which a pseudo-likelihood conditions.</param>
    /// <param name="score">Receives the slopes.</param>
    double LogLikelihood(ReadOnlySpan<Evidence> evidence, ReadOnlySpan<bool> drawn, Score score);

    /// <summary>
    /// Draws which elements are visible, given the evidence. A model that cannot draw directly moves on from
    /// <paramref name="start"/>.
    /// </summary>
    bool[] Draw(ReadOnlySpan<Evidence> evidence, ReadOnlySpan<bool> start, Random random);
}
