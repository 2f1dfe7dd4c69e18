using ElaaLab.Blockage;

namespace ElaaLab;

/// <summary>
/// The Ising distribution of one path's blockage on an array, and inference under it. With s = +1 where the path is visible and -1
/// where it is blocked, p(s) is proportional to exp(-E), and E is the sum of beta s s' over the edges plus the sum of gamma s.
/// </summary>
/// <remarks>
/// Evidence is one likelihood ratio for each element: p(data | visible) / p(data | blocked). So 1 says nothing, 0 is surely blocked
/// and infinity is surely visible. One instance may serve many threads at once.
/// </remarks>
public sealed class IsingModel
{
    /// <summary>Log odds beyond this are certainty; the limit keeps products of odds finite.</summary>
    private const double Certain = 60;

    private readonly NeighbourGraph graph;
    private readonly (int First, int Second)[] edges;
    private readonly double[] beta, gamma;

    // exp(2 beta), the odds that two neighbours differ; and exp(-2 gamma), the odds that a lone element is visible.
    private readonly double[] differOdds, priorOdds;

    /// <summary>A model with a coupling for each of the graph's edges, and a bias for each element.</summary>
    /// <exception cref="InputException">The values are not finite, or were given for another array.</exception>
    public IsingModel(NeighbourGraph graph, IEnumerable<double> beta, IEnumerable<double> gamma)
    {
        (this.graph, edges) = (graph, [.. graph.Edges]);
        this.beta = Checked([.. beta], edges.Length, "beta", "pairs of neighbours");
        this.gamma = Checked([.. gamma], graph.Order.Count, "gamma", "elements");
        differOdds = Array.ConvertAll(this.beta, b => Math.Exp(Math.Clamp(2 * b, -Certain, Certain)));
        priorOdds = Array.ConvertAll(this.gamma, g => Math.Exp(Math.Clamp(-2 * g, -Certain, Certain)));
    }

    private SumProduct Messages => field ??= new(graph, differOdds);

    private TransferMatrices Transfers => field ??= new(graph, differOdds, priorOdds);

    private GibbsSampler Sampler => field ??= new(graph, differOdds, priorOdds);

    /// <summary>The energy E of a pattern of 1 (visible) and 0 (blocked).</summary>
    public double Energy(ReadOnlySpan<double> visible)
    {
        double energy = 0;
        for (int e = 0; e < edges.Length; e++)
        {
            energy += visible[edges[e].First] == visible[edges[e].Second] ? beta[e] : -beta[e];
        }

        for (int n = 0; n < gamma.Length; n++)
        {
            energy += gamma[n] * ((2 * visible[n]) - 1);
        }

        return energy;
    }

    /// <summary>
    /// Writes the odds that each element is visible, given the evidence at all the others. Times its own evidence, they are its
    /// posterior odds. They are exact on chains and rings (forward-backward), and come from belief propagation on meshes.
    /// </summary>
    public void CavityOdds(ReadOnlySpan<double> evidence, Span<double> odds)
    {
        if (graph.Topology == ArrayTopology.Ring)
        {
            Transfers.Marginalise(evidence, odds, [], []);
            return;
        }

        var local = new double[priorOdds.Length];
        for (int n = 0; n < local.Length; n++)
        {
            local[n] = double.ClampNative(evidence[n], 1e-100, 1e100) * priorOdds[n];
        }

        priorOdds.CopyTo(odds);
        Messages.MultiplyIncoming(local, odds);
    }

    /// <summary>
    /// The logarithm of the sum over all patterns of exp(-E) times their likelihood, with the larger of each element's two
    /// likelihoods taken as 1.
    /// </summary>
    /// <param name="evidence">Each element's likelihood ratio.</param>
    /// <param name="visibility">Receives each element's posterior probability of being visible.</param>
    /// <param name="agreement">Receives, for each edge, the posterior probability that its two elements are in the same state.</param>
    /// <exception cref="NotSupportedException">The array is a mesh, where the sum is out of reach.</exception>
    public double LogPartition(ReadOnlySpan<double> evidence, Span<double> visibility, Span<double> agreement) =>
        graph.Topology == ArrayTopology.Mesh
            ? throw new NotSupportedException("The partition function is known only on a chain or a ring.")
            : Transfers.Marginalise(evidence, [], visibility, agreement) + gamma.Sum() - beta.Sum();

    /// <summary>
    /// The most probable pattern, true where visible. It is exact on chains and rings (Viterbi), and on meshes with no
    /// positive beta (minimum cut). On other meshes each element takes its more probable state.
    /// </summary>
    public bool[] MostLikely(ReadOnlySpan<double> evidence)
    {
        double[] preference = [.. evidence.ToArray().Zip(gamma, (ratio, g) => Math.Clamp(Math.Log(ratio), -1e9, 1e9) - (2 * g))];
        double[] wallCost = Array.ConvertAll(beta, b => -2 * b), odds = new double[gamma.Length];
        if (graph.Topology != ArrayTopology.Mesh || wallCost.All(cost => cost >= 0))
        {
            return graph.Topology == ArrayTopology.Mesh
                ? MinimumCut.Best(edges, wallCost, preference)
                : Viterbi.Best(graph.Order, wallCost, preference);
        }

        CavityOdds(evidence, odds);
        return [.. evidence.ToArray().Zip(odds, (own, others) => own * others >= 1)];
    }

    /// <summary>Draws a pattern, true where visible. The draw is exact on chains and rings, and by Gibbs sampling on meshes.</summary>
    /// <param name="evidence">Each element's likelihood ratio.</param>
    /// <param name="uniform">Gives random numbers in [0, 1), as <see cref="Random.NextDouble"/> does.</param>
    /// <param name="start">A likely pattern, such as the last draw. From one a mesh takes 30 sweeps, and without one 400.</param>
    public bool[] Draw(ReadOnlySpan<double> evidence, Func<double> uniform, ReadOnlySpan<bool> start = default) =>
        graph.Topology == ArrayTopology.Mesh ? Sampler.Draw(evidence, uniform, start) : Transfers.Draw(evidence, uniform);

    private static double[] Checked(double[] values, int count, string name, string things) =>
        values.Length != count ? throw new InputException(
            $"The prior has {values.Length} values of {name}, but the array has {count} {things}. "
            + "Give one value or one for each, or use a prior fitted on this array.")
        : values.All(double.IsFinite) ? values
        : throw new InputException("The prior's beta and gamma must be finite numbers.");
}
