using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Rooms.Kernels;

/// <summary>Burg's method: the autoregression along frequency that the sweeps of all elements share.</summary>
internal static class Burg
{
    /// <summary>So many samples, from at least so many elements, fix the spectrum to a few per cent.</summary>
    private const int EnoughSamples = 30_000, EnoughElements = 64;

    /// <summary>Each coefficient needs so many samples, and must gain so many nats.</summary>
    private const double SamplesPerCoefficient = 40, CoefficientCost = 2;

    /// <summary>The error of prediction is never taken to be below this share of the signal, where rounding would be modelled.</summary>
    private const double LeastVariance = 1e-8;

    /// <summary>
    /// Nor below this share of the sweeps' variance. A deeper null would weight the errors of a first rough fit too heavily.
    /// </summary>
    private const double LeastError = 0.005;

    /// <summary>The variance of the sweeps, and the reflection coefficients up to the order that they support.</summary>
    public static (double Variance, Complex[] Reflections) Fit(SweepMatrix sweeps, Observation data, int mostOrder)
    {
        int tones = data.Band.Count, stride = (int)Math.Max(1, Math.Min(data.Size / EnoughSamples, data.Measured.Length / EnoughElements));
        int[] blocks = [.. data.Measured.Select(n => n / Lanes.Count).Distinct().Where((_, i) => i % stride == stride / 2)];
        ComplexLanes[][] forward = Array.ConvertAll(blocks, block => sweeps.Block(block).ToArray());
        ComplexLanes[][] backward = Array.ConvertAll(blocks, block => sweeps.Block(block).ToArray());
        double samples = tones * blocks.Sum(block => Vector.Sum(data.Present.Blocks[block]));
        double variance = Math.Max(LeastVariance, sweeps.Energy().Sum() / data.Size), error = variance, gain = 0, bestGain = 0;
        List<Complex> reflections = [];
        int bestOrder = 0;
        for (int order = 1; order <= Math.Min(Math.Min(mostOrder, tones - 1), samples / SamplesPerCoefficient); order++)
        {
            Complex reflection = Stage(forward, backward, order);
            error *= 1 - reflection.Power();
            if (!(error > Math.Max(LeastVariance, LeastError * variance)))
            {
                break;
            }

            reflections.Add(reflection);
            gain += (-samples * (tones - order) / tones * Math.Log(1 - reflection.Power())) - CoefficientCost;
            (bestOrder, bestGain) = gain > bestGain ? (order, gain) : (bestOrder, bestGain);
        }

        return (variance, [.. reflections.Take(bestOrder)]);
    }

    /// <summary>One stage of the lattice: the reflection coefficient of least forward and backward error, which it then updates.</summary>
    private static Complex Stage(ComplexLanes[][] forward, ComplexLanes[][] backward, int order)
    {
        ComplexLanes cross = default;
        Lanes power = Lanes.Zero;
        for (int block = 0; block < forward.Length; block++)
        {
            (ComplexLanes[] f, ComplexLanes[] b) = (forward[block], backward[block]);
            for (int k = order; k < f.Length; k++)
            {
                cross += b[k - order].InnerProduct(f[k]);
                power += f[k].Power + b[k - order].Power;
            }
        }

        Complex reflection = -2 * cross.Sum() / Vector.Sum(power);
        ComplexLanes factor = reflection;
        for (int block = 0; block < forward.Length; block++)
        {
            (ComplexLanes[] f, ComplexLanes[] b) = (forward[block], backward[block]);
            for (int k = order; k < f.Length; k++)
            {
                (f[k], b[k - order]) = (f[k] + (factor * b[k - order]), b[k - order] + factor.InnerProduct(f[k]));
            }
        }

        return reflection;
    }
}
