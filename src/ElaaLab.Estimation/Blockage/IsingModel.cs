namespace ElaaLab.Estimation;

/// <summary>
/// One path's Ising prior on an array, and inference under it. Evidence is given for each element as the ratio of the
/// likelihood that it is visible to the likelihood that it is blocked.
/// </summary>
internal sealed class IsingModel
{
    /// <summary>Log odds beyond this are certainty; the limit keeps products of odds finite.</summary>
    private const double Certain = 60;

    private readonly NeighbourGraph graph;
    private readonly double[] beta;
    private readonly double[] gamma;
    private readonly double[] priorOdds;
    private readonly SumProduct messages;

    /// <exception cref="InputException">The couplings are not finite, or were given for another array.</exception>
    public IsingModel(NeighbourGraph graph, IsingCouplings couplings)
    {
        Require(couplings.EdgeBeta, graph.Edges.Count, "beta", "pairs of neighbours");
        Require(couplings.ElementGamma, graph.Order.Count, "gamma", "elements");
        this.graph = graph;
        beta = [.. Enumerable.Range(0, graph.Edges.Count).Select(couplings.BetaAt)];
        gamma = [.. Enumerable.Range(0, graph.Order.Count).Select(couplings.GammaAt)];
        if (!beta.Concat(gamma).All(double.IsFinite))
        {
            throw new InputException("The prior's beta and gamma must be finite numbers.");
        }

        priorOdds = Array.ConvertAll(gamma, g => Odds(-2 * g));
        messages = new SumProduct(graph, Array.ConvertAll(beta, b => Odds(2 * b)));
        Edges = [.. graph.Edges];
    }

    public int Elements => gamma.Length;

    /// <summary>The pairs of neighbours.</summary>
    public (int First, int Second)[] Edges { get; }

    /// <summary>Each element's probability of being visible: exact on chains and rings, by belief propagation on meshes.</summary>
    public double[] Marginals(ReadOnlySpan<double> logLikelihoodRatios)
    {
        double[] ratios = Array.ConvertAll(logLikelihoodRatios.ToArray(), Odds), context = new double[ratios.Length];
        Context(ratios, context);
        return [.. ratios.Zip(context, (own, others) => own * others / (1 + (own * others)))];
    }

    /// <summary>The odds that each element is visible, given the prior and the evidence at all the other elements.</summary>
    public void Context(ReadOnlySpan<double> likelihoodRatios, Span<double> odds)
    {
        var local = new double[priorOdds.Length];
        for (int n = 0; n < local.Length; n++)
        {
            local[n] = likelihoodRatios[n] * priorOdds[n];
        }

        priorOdds.CopyTo(odds);
        messages.MultiplyIncoming(local, odds);
    }

    /// <summary>
    /// The most probable pattern, true where visible. It is exact on chains and rings (Viterbi), and on meshes with no
    /// positive beta (minimum cut). On other meshes each element takes its more probable state.
    /// </summary>
    public bool[] MostLikely(ReadOnlySpan<double> logLikelihoodRatios)
    {
        double[] preference = [.. logLikelihoodRatios.ToArray().Zip(gamma, (evidence, g) => Math.Clamp(evidence, -1e9, 1e9) - (2 * g))];
        double[] wallCost = Array.ConvertAll(beta, b => -2 * b);
        return graph.Topology != ArrayTopology.Mesh ? Viterbi.Best(graph.Order, wallCost, preference)
            : wallCost.All(cost => cost >= 0) ? MinimumCut.Best(Edges, wallCost, preference)
            : Array.ConvertAll(Marginals(logLikelihoodRatios), p => p >= 0.5);
    }

    /// <summary>The energy of a pattern of 1 (visible) and 0 (blocked): its negative log prior, but for a constant.</summary>
    public double Energy(ReadOnlySpan<double> visible)
    {
        double energy = 0;
        for (int e = 0; e < Edges.Length; e++)
        {
            energy += visible[Edges[e].First] == visible[Edges[e].Second] ? beta[e] : -beta[e];
        }

        for (int n = 0; n < gamma.Length; n++)
        {
            energy += gamma[n] * ((2 * visible[n]) - 1);
        }

        return energy;
    }

    /// <summary>The odds for a log ratio, kept finite.</summary>
    public static double Odds(double logRatio) => Math.Exp(Math.Clamp(logRatio, -Certain, Certain));

    private static void Require(IReadOnlyList<double>? values, int count, string name, string things)
    {
        if (values is not null && values.Count != count)
        {
            throw new InputException(
                $"The prior has {values.Count} values of {name}, but the array has {count} {things}. Use a prior fitted on this array.");
        }
    }
}
