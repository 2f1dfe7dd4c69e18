using System.Collections.Concurrent;
using System.Numerics;

namespace ElaaLab.Estimation.Joint;

/// <summary>
/// The inner product of two paths' signatures as a function of the lag between their delays. It is the same function at
/// every element, so it is summed over the tones once, into Taylor series about evenly spaced knots, as they are needed.
/// </summary>
internal sealed class Overlap(double[] offsets, Spectrum first, Spectrum second)
{
    /// <summary>With this many terms a series is exact to rounding out to <see cref="Reach"/> knots from its own.</summary>
    private const int Terms = 18;

    private const double Reach = 1.2;

    private readonly double knotsPerMetre = Math.Max(Math.Max(-offsets[0], offsets[^1]), 1e-30);
    private readonly ConcurrentDictionary<long, Complex[]> series = new();

    /// <summary>The inner product, and its first two derivatives by the lag (the first path's delay less the second's).</summary>
    public void At(Lanes lag, out ComplexLanes value, out ComplexLanes slope, out ComplexLanes bend)
    {
        Lanes place = lag * knotsPerMetre;
        double knot = Math.Round(place[Lanes.Count / 2]);
        About(knot, place, out value, out slope, out bend);
        if (!Vector.GreaterThanAny(Vector.Abs(place - new Lanes(knot)), new Lanes(Reach)))
        {
            return;
        }

        // The elements of this block are far apart, so each needs its own knot.
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            About(Math.Round(place[lane]), place, out ComplexLanes ownValue, out ComplexLanes ownSlope, out ComplexLanes ownBend);
            value.Set(lane, ownValue[lane]);
            slope.Set(lane, ownSlope[lane]);
            bend.Set(lane, ownBend[lane]);
        }
    }

    private void About(double knot, Lanes place, out ComplexLanes value, out ComplexLanes slope, out ComplexLanes bend)
    {
        Complex[] terms = series.GetOrAdd((long)knot, static (at, self) => self.Expand(at), this);
        Lanes x = place - new Lanes(knot);
        ComplexLanes sum = default, derivative = default, halfSecond = default;
        for (int i = terms.Length - 1; i >= 0; i--)
        {
            halfSecond = halfSecond.ScaleAdd(x, derivative);
            derivative = derivative.ScaleAdd(x, sum);
            sum = sum.ScaleAdd(x, terms[i]);
        }

        value = sum;
        slope = derivative * new Lanes(knotsPerMetre);
        bend = halfSecond * new Lanes(2 * knotsPerMetre * knotsPerMetre);
    }

    private Complex[] Expand(long knot)
    {
        var terms = new Complex[Terms];
        for (int k = 0; k < offsets.Length; k++)
        {
            double rate = offsets[k] / knotsPerMetre;
            Complex term = Complex.Conjugate(first[k]) * second[k] * Complex.FromPolarCoordinates(1, rate * knot);
            for (int i = 0; i < terms.Length; i++)
            {
                terms[i] += term;
                term = new Complex(term.Real * rate, term.Imaginary * rate);
            }
        }

        Complex factor = Complex.One;
        for (int i = 1; i < terms.Length; i++)
        {
            factor *= Complex.ImaginaryOne / i;
            terms[i] *= factor;
        }

        return terms;
    }
}
