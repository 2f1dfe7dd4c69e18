namespace ElaaLab.Priors.Model;

/// <summary>The likelihood of one pattern after another under an Ising prior, with the slopes of the last.</summary>
internal abstract class PatternLikelihood(NeighbourGraph graph)
{
    /// <summary>The derivative by each edge's beta.</summary>
    public double[] Beta { get; } = new double[graph.Edges.Count];

    /// <summary>The derivative by each element's gamma.</summary>
    public double[] Gamma { get; } = new double[graph.Order.Count];

    /// <summary>Each element's probability of being visible, given the evidence.</summary>
    public double[] Visibility { get; } = new double[graph.Order.Count];

    public static PatternLikelihood For(NeighbourGraph graph, IsingCouplings couplings) =>
        graph.Topology == ArrayTopology.Mesh ? new PseudoLikelihood(graph, couplings) : new ExactLikelihood(graph, couplings);

    /// <summary>The log-likelihood of the evidence, exact or pseudo, with the states summed out.</summary>
    /// <param name="evidence">Each element's likelihood ratio of visible to blocked. The larger likelihood is taken as 1.</param>
    /// <param name="drawn">States drawn given the evidence, on which a pseudo-likelihood conditions.</param>
    public abstract double LogLikelihood(ReadOnlySpan<double> evidence, ReadOnlySpan<bool> drawn);
}
