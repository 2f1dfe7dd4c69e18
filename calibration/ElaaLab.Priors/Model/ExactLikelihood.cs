namespace ElaaLab.Priors.Model;

/// <summary>On a chain or a ring, the likelihood is the partition function with the evidence over that without.</summary>
internal sealed class ExactLikelihood : PatternLikelihood
{
    private readonly IsingModel model;
    private readonly double[] priorVisibility, priorAgreement;
    private readonly double logPartition;

    public ExactLikelihood(NeighbourGraph graph, IsingCouplings couplings)
        : base(graph)
    {
        (model, priorVisibility, priorAgreement) = (couplings.On(graph), new double[graph.Order.Count], new double[graph.Edges.Count]);
        logPartition = model.LogPartition([.. graph.Order.Select(_ => 1.0)], priorVisibility, priorAgreement);
    }

    /// <summary>A slope is the mean of s s' or of s under the prior, less its mean given the evidence.</summary>
    public override double LogLikelihood(ReadOnlySpan<double> evidence, ReadOnlySpan<bool> drawn)
    {
        double logSum = model.LogPartition(evidence, Visibility, Beta);
        for (int n = 0; n < Gamma.Length; n++)
        {
            Gamma[n] = 2 * (priorVisibility[n] - Visibility[n]);
        }

        for (int edge = 0; edge < Beta.Length; edge++)
        {
            Beta[edge] = 2 * (priorAgreement[edge] - Beta[edge]);
        }

        return logSum - logPartition;
    }
}
