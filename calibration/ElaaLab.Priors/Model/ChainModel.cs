using ElaaLab.Estimation;

namespace ElaaLab.Priors;

/// <summary>
/// The exact Ising distribution on a ring, whose partition function is the trace of a product of transfer matrices.
/// A chain is a ring whose closing edge has no strength.
/// </summary>
internal sealed class ChainModel : IIsingModel
{
    private readonly int[] order;
    private readonly Transfer[] steps;

    /// <summary>The product of the steps from each place to the end, scaled to a sum of 1.</summary>
    private readonly Transfer[] onward;

    private readonly Score unobserved;
    private readonly double logPartition;

    public ChainModel(NeighbourGraph graph, IsingCouplings couplings)
    {
        order = [.. graph.Order];
        steps = [.. order.Select((element, i) =>
            Transfer.Step(i < graph.Edges.Count ? couplings.BetaAt(i) : 0, couplings.GammaAt(element)))];
        onward = new Transfer[order.Length + 1];
        unobserved = new(graph);
        Evidence[] none = [.. order.Select(_ => Evidence.None)];
        logPartition = WalkBack(none);
        WalkForward(none, unobserved, baseline: new(graph));
    }

    public double LogLikelihood(ReadOnlySpan<Evidence> evidence, ReadOnlySpan<bool> drawn, Score score)
    {
        double logSum = WalkBack(evidence);
        WalkForward(evidence, score, unobserved);
        return logSum - logPartition;
    }

    public bool[] Draw(ReadOnlySpan<Evidence> evidence, ReadOnlySpan<bool> start, Random random)
    {
        bool Pick(double blocked, double visible) => random.NextDouble() * (blocked + visible) >= blocked;

        WalkBack(evidence);
        var states = new bool[order.Length];
        bool first = states[order[0]] = Pick(onward[0].BB, onward[0].VV);
        for (int i = 1; i < order.Length; i++)
        {
            bool before = states[order[i - 1]];
            states[order[i]] = Pick(
                steps[i - 1][before, false] * onward[i][false, first], steps[i - 1][before, true] * onward[i][true, first]);
        }

        return states;
    }

    /// <summary>Fills <see cref="onward"/>, and returns the logarithm of the sum over all patterns.</summary>
    private double WalkBack(ReadOnlySpan<Evidence> evidence)
    {
        double logScale = 0, scale = 1;
        onward[^1] = Transfer.Identity;
        for (int i = order.Length - 1; i >= 0; i--)
        {
            Transfer product = steps[i].Given(evidence[order[i]]) * onward[i + 1];
            onward[i] = product.Scaled(1 / product.Sum);
            scale *= product.Sum;
            if (scale is < 1e-100 or > 1e100)
            {
                (logScale, scale) = (logScale + Math.Log(scale), 1);
            }
        }

        return logScale + Math.Log(scale * onward[0].Trace);
    }

    /// <summary>
    /// The slopes of that logarithm, less the baseline's: minus the mean of s s' for each edge, and minus the mean of s for each
    /// element.
    /// </summary>
    private void WalkForward(ReadOnlySpan<Evidence> evidence, Score score, Score baseline)
    {
        Transfer behind = Transfer.Identity;
        for (int i = 0; i < order.Length; i++)
        {
            int element = order[i];
            Transfer step = steps[i].Given(evidence[element]), around = onward[i + 1] * behind;
            var pair = new Transfer(step.BB * around.BB, step.BV * around.VB, step.VB * around.BV, step.VV * around.VV);
            pair = pair.Scaled(1 / pair.Sum);
            score.Visibility[element] = pair.VB + pair.VV;
            score.Gamma[element] = 1 - (2 * score.Visibility[element]) - baseline.Gamma[element];
            if (i < score.Beta.Length)
            {
                score.Beta[i] = 1 - (2 * pair.Trace) - baseline.Beta[i];
            }

            behind *= step;
            behind = behind.Scaled(1 / behind.Sum);
        }
    }
}
