using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>
/// The inner product of two paths' signatures as a function of the lag between their delays. It is the same function at
/// every element, so it is summed over the tones once, into Taylor series about evenly spaced nodes, as they are needed.
/// </summary>
internal sealed class Overlap(double[] offsets, Spectrum first, Spectrum second)
{
    /// <summary>A series serves lags up to this many nodes from its own.</summary>
    private const double Reach = 2.5;

    private readonly double nodesPerMetre = Math.Max(Math.Max(-offsets[0], offsets[^1]), 1e-30);

    // Here the lanes hold tones, not elements.
    private readonly Lanes[] wavenumbers = RealVector.Of(offsets).Blocks;
    private readonly ComplexLanes[] weights = Weights(offsets.Length, first, second);

    // Threads may race to fill a slot, but they fill it alike.
    private readonly Series?[] known = new Series?[BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(8 * offsets.Length, 256, 1 << 14))];

    /// <summary>The inner product, for the first path's delay less the second's.</summary>
    public Complex At(double lag) => At(new Lanes(lag)).Get(0);

    /// <inheritdoc cref="At(double)"/>
    public ComplexVector At(RealVector lag) => new(Array.ConvertAll(lag.Blocks, At));

    /// <inheritdoc cref="At(double)"/>
    public ComplexLanes At(Lanes lag)
    {
        Lanes place = lag * nodesPerMetre;
        if (!TryNear(place, out ReadOnlySpan<Complex> terms, out Lanes x))
        {
            return Scattered(lag).Value;
        }

        ComplexLanes sum = default;
        for (int i = terms.Length - 1; i >= 0; i--)
        {
            sum = sum.ScaleAdd(x, terms[i]);
        }

        return sum;
    }

    /// <summary>The largest squared inner product in the block of elements that holds <paramref name="element"/>.</summary>
    public double PowerNear(int element, RealVector firstDelay, RealVector secondDelay)
    {
        Lanes power = At(firstDelay.Blocks[element / Lanes.Count] - secondDelay.Blocks[element / Lanes.Count]).Power;
        double most = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            most = double.MaxNative(most, power[lane]);
        }

        return most;
    }

    /// <summary>The inner product, and its first two derivatives by the lag.</summary>
    public (ComplexLanes Value, ComplexLanes Slope, ComplexLanes SecondDerivative) WithSlopes(Lanes lag)
    {
        if (!TryNear(lag * nodesPerMetre, out ReadOnlySpan<Complex> terms, out Lanes x))
        {
            return Scattered(lag);
        }

        ComplexLanes sum = default, derivative = default, halfSecond = default;
        for (int i = terms.Length - 1; i >= 0; i--)
        {
            halfSecond = halfSecond.ScaleAdd(x, derivative);
            derivative = derivative.ScaleAdd(x, sum);
            sum = sum.ScaleAdd(x, terms[i]);
        }

        return (sum, derivative * new Lanes(nodesPerMetre), halfSecond * new Lanes(2 * nodesPerMetre * nodesPerMetre));
    }

    /// <summary>The number of terms that make a series exact to about 1e-12 at a distance from its node.</summary>
    private static int TermsFor(double distance) => 9 + (int)(6.5 * distance);

    /// <summary>Finds one series for the whole block, if its elements' lags are close enough together.</summary>
    private bool TryNear(Lanes place, out ReadOnlySpan<Complex> terms, out Lanes x)
    {
        double node = Math.Round(Vector.Sum(place) / Lanes.Count);
        x = place - new Lanes(node);
        Lanes size = Vector.Abs(x);
        ref Series? series = ref known[(long)node & (known.Length - 1)];
        Series? found = series;
        if (found?.Node != node)
        {
            series = found = Expand(node);
        }

        double distance = Vector.LessThanOrEqualAll(size, new Lanes(0.3)) ? 0.3 : Vector.LessThanOrEqualAll(size, Lanes.One) ? 1 : Reach;
        terms = found.Terms.AsSpan(0, TermsFor(distance));
        return !Vector.GreaterThanAny(size, new Lanes(Reach));
    }

    private (ComplexLanes Value, ComplexLanes Slope, ComplexLanes SecondDerivative) Scattered(Lanes lag)
    {
        ComplexLanes value = default, slope = default, bend = default;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var own = WithSlopes(new Lanes(Math.Clamp(lag[lane], -1e12 / nodesPerMetre, 1e12 / nodesPerMetre)));
            value.Set(lane, own.Value.Get(0));
            slope.Set(lane, own.Slope.Get(0));
            bend.Set(lane, own.SecondDerivative.Get(0));
        }

        return (value, slope, bend);
    }

    private static ComplexLanes[] Weights(int tones, Spectrum first, Spectrum second)
    {
        var weights = new ComplexLanes[RealVector.BlocksFor(tones)];
        for (int k = 0; k < tones; k++)
        {
            weights[k / Lanes.Count].Set(k % Lanes.Count, Complex.Conjugate(first[k]) * second[k]);
        }

        return weights;
    }

    private Series Expand(double node)
    {
        Span<ComplexLanes> moments = stackalloc ComplexLanes[TermsFor(Reach)];
        for (int block = 0; block < weights.Length; block++)
        {
            Lanes rate = wavenumbers[block] / nodesPerMetre;
            ComplexLanes term = weights[block] * ComplexLanes.Cis(rate * node);
            foreach (ref ComplexLanes moment in moments)
            {
                moment += term;
                term *= rate;
            }
        }

        var terms = new Complex[moments.Length];
        Complex factor = Complex.One;
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] = moments[i].Sum() * factor;
            factor *= Complex.ImaginaryOne / (i + 1);
        }

        return new(node, terms);
    }

    private sealed record Series(double Node, Complex[] Terms);
}
