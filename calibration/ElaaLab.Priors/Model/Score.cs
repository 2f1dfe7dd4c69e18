namespace ElaaLab.Priors.Model;

/// <summary>The slopes of one pattern's log-likelihood, and what the pattern says of each element.</summary>
internal sealed class Score(NeighbourGraph graph)
{
    /// <summary>The derivative by each edge's beta.</summary>
    public double[] Beta { get; } = new double[graph.Edges.Count];

    /// <summary>The derivative by each element's gamma.</summary>
    public double[] Gamma { get; } = new double[graph.Order.Count];

    /// <summary>Each element's probability of being visible, given the evidence.</summary>
    public double[] Visibility { get; } = new double[graph.Order.Count];
}
