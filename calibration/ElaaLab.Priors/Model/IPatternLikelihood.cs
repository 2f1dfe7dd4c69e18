namespace ElaaLab.Priors.Model;

/// <summary>The likelihood of one pattern under an Ising prior.</summary>
internal interface IPatternLikelihood
{
    static IPatternLikelihood For(NeighbourGraph graph, IsingCouplings couplings) =>
        graph.Topology == ArrayTopology.Mesh ? new PseudoLikelihood(graph, couplings) : new ExactLikelihood(graph, couplings);

    /// <summary>The log-likelihood of the evidence, exact or pseudo, with the states summed out.</summary>
    /// <param name="evidence">Each element's likelihood ratio of visible to blocked. The larger likelihood is taken as 1.</param>
    /// <param name="drawn">States drawn given the evidence, on which a pseudo-likelihood conditions.</param>
    /// <param name="score">Receives the slopes.</param>
    double LogLikelihood(ReadOnlySpan<double> evidence, ReadOnlySpan<bool> drawn, Score score);
}
