using System.Buffers;

namespace ElaaLab.Blockage;

/// <summary>
/// The exact Ising distribution on a ring, whose partition function is the trace of a product of transfer matrices.
/// A chain is a ring whose closing edge has no strength.
/// </summary>
internal sealed class TransferMatrices(NeighbourGraph graph, double[] differOdds, double[] priorOdds)
{
    private readonly int[] order = [.. graph.Order];

    /// <summary>Each element's bias and its edge to the next.</summary>
    private readonly Transfer[] steps = [.. graph.Order.Zip(
        differOdds.Append(1), (element, differ) => new Transfer(1, differ, priorOdds[element] * differ, priorOdds[element]))];

    /// <summary>Fills those of the results that are not empty, and returns the logarithm of the trace.</summary>
    public double Marginalise(ReadOnlySpan<double> evidence, Span<double> cavityOdds, Span<double> visibility, Span<double> agreement)
    {
        (Transfer[] onward, double logTrace) = WalkBack(evidence);
        Transfer behind = Transfer.Identity;
        for (int i = 0; i < order.Length; i++)
        {
            Transfer step = steps[i].Given(evidence[order[i]]), around = onward[i + 1] * behind;
            if (!cavityOdds.IsEmpty)
            {
                Transfer loop = steps[i] * around;
                cavityOdds[order[i]] = loop.VV / loop.BB;
            }

            if (!visibility.IsEmpty)
            {
                Transfer pair = new Transfer(step.BB * around.BB, step.BV * around.VB, step.VB * around.BV, step.VV * around.VV).Normalised;
                visibility[order[i]] = pair.VB + pair.VV;
                agreement.Slice(i, i < differOdds.Length ? 1 : 0).Fill(pair.Trace);
            }

            behind = (behind * step).Normalised;
        }

        ArrayPool<Transfer>.Shared.Return(onward);
        return logTrace;
    }

    public bool[] Draw(ReadOnlySpan<double> evidence, Func<double> uniform)
    {
        bool Pick(double blocked, double visible) => uniform() * (blocked + visible) < visible;

        Transfer[] onward = WalkBack(evidence).Onward;
        var states = new bool[order.Length];
        bool first = states[order[0]] = Pick(onward[0].BB, onward[0].VV);
        for (int i = 1; i < order.Length; i++)
        {
            bool before = states[order[i - 1]];
            states[order[i]] = Pick(
                steps[i - 1][before, false] * onward[i][false, first], steps[i - 1][before, true] * onward[i][true, first]);
        }

        ArrayPool<Transfer>.Shared.Return(onward);
        return states;
    }

    /// <summary>The normalised product of the steps from each place to the end, in a rented array.</summary>
    private (Transfer[] Onward, double LogTrace) WalkBack(ReadOnlySpan<double> evidence)
    {
        Transfer[] onward = ArrayPool<Transfer>.Shared.Rent(order.Length + 1);
        double logScale = 0, scale = 1;
        onward[order.Length] = Transfer.Identity;
        for (int i = order.Length - 1; i >= 0; i--)
        {
            Transfer product = steps[i].Given(evidence[order[i]]) * onward[i + 1];
            onward[i] = product.Normalised;
            scale *= product.Sum;
            if (scale is < 1e-100 or > 1e100)
            {
                (logScale, scale) = (logScale + Math.Log(scale), 1);
            }
        }

        return (onward, logScale + Math.Log(scale * onward[0].Trace));
    }

    /// <summary>The weights of going from a blocked (B) or visible (V) element to a blocked or visible one further on.</summary>
    private readonly record struct Transfer(double BB, double BV, double VB, double VV)
    {
        public static Transfer Identity => new(1, 0, 0, 1);

        public double Trace => BB + VV;

        public double Sum => BB + BV + VB + VV;

        public Transfer Normalised => Weighted(1 / Sum, 1 / Sum);

        public double this[bool from, bool to] => from ? (to ? VV : VB) : (to ? BV : BB);

        public static Transfer operator *(Transfer a, Transfer b) => new(
            (a.BB * b.BB) + (a.BV * b.VB), (a.BB * b.BV) + (a.BV * b.VV), (a.VB * b.BB) + (a.VV * b.VB), (a.VB * b.BV) + (a.VV * b.VV));

        /// <summary>Weighs the state that is left by its likelihood.</summary>
        public Transfer Given(double ratio) => ratio > 1 ? Weighted(1 / ratio, 1) : Weighted(1, ratio);

        private Transfer Weighted(double blocked, double visible) => new(BB * blocked, BV * blocked, VB * visible, VV * visible);
    }
}
