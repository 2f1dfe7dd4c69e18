using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Learns the noise, the leakage and each path's roughness by maximum likelihood. Each variance grows or shrinks by the
/// excess that the residual shows, over the part of the residual for which variances like it are responsible. That is
/// Fisher scoring for a path on its own, and it shares the excess out among paths that arrive together.
/// </summary>
internal static class Variances
{
    /// <summary>A roughness is believed once it is this many standard errors from the prior's.</summary>
    private const double Significant = 3;

    /// <summary>The prior's leakage counts for as much as this many well measured blocked elements.</summary>
    private const double PriorWeight = 2;

    /// <summary>Anything stronger than this (6 dB below the path) is not a shadow.</summary>
    private const double MostLeakage = 0.25;

    /// <summary>The data's mean power is 1.</summary>
    private const double MostRoughness = 2;

    /// <summary>A path's claim on an excess: its roughness, and a little more so that it can grow from nothing.</summary>
    public static double Stake(FittedPath path) => path.Roughness + (1e-6 * path.Gain.Power()) + 1e-30;

    public static Fit Learn(Fit fit)
    {
        double leakage = LearnLeakage(fit);
        var paths = new FittedPath[fit.Paths.Length];
        for (int l = 0; l < paths.Length; l++)
        {
            paths[l] = fit.Paths[l] with { Roughness = LearnRoughness(fit, l), Leakage = leakage * fit.Paths[l].Gain.Power() };
        }

        return new Fit(fit.Problem, paths, LearnNoise(fit), leakage);
    }

    /// <summary>What the posterior amplitudes leave, over the degrees of freedom that they leave.</summary>
    private static double LearnNoise(Fit fit)
    {
        Lanes absorbed = Lanes.Zero, used = Lanes.Zero;
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            for (int block = 0; block < fit.Data.BlockCount; block++)
            {
                Lanes variance = fit.Paths[l].Variance(block);
                absorbed += variance * fit.Evidence.Pull[l][block].Power;
                used += variance * fit.Evidence.Precision[l][block];
            }
        }

        double freedom = fit.Data.Size - Vector.Sum(used) - (fit.Paths.Length * NormalEquations.ParametersOfPath(fit.Data) / 2.0);
        double left = fit.Noise * (fit.Evidence.Misfit - Vector.Sum(absorbed));
        return Math.Max(Problem.LeastNoise, left / Math.Max(freedom, 0.05 * fit.Data.Size));
    }

    private static double LearnRoughness(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        Evidence evidence = fit.Evidence;
        Lanes excess = Lanes.Zero, responsible = Lanes.Zero, information = Lanes.Zero;
        for (int block = 0; block < fit.Data.BlockCount; block++)
        {
            Lanes weight = path.Shadow.Visible[block], precision = evidence.Precision[index][block];
            excess += weight * (evidence.Pull[index][block].Power - precision);
            responsible += weight * evidence.Crowding[index][block];
            information += weight * precision * precision;
        }

        double expected = fit.Problem.ExpectedRoughness * path.Gain.Power(), total = Vector.Sum(responsible);
        if (total <= 0)
        {
            return expected;
        }

        double learnt = Math.Clamp(path.Roughness + (Stake(path) * Vector.Sum(excess) / total), 0, MostRoughness);
        double standardError = Math.Sqrt(Vector.Sum(information)) * Stake(path) / total;
        return Math.Abs(learnt - expected) > Significant * standardError ? learnt : expected;
    }

    private static double LearnLeakage(Fit fit)
    {
        Evidence evidence = fit.Evidence;
        Lanes excess = Lanes.Zero, responsible = Lanes.Zero;
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            for (int block = 0; block < fit.Data.BlockCount; block++)
            {
                Lanes weight = fit.Paths[l].LeakageVariance(block);
                excess += weight * (evidence.Pull[l][block].Power - evidence.Precision[l][block]);
                responsible += weight * evidence.Crowding[l][block];
            }
        }

        double weightOfData = Vector.Sum(responsible), expected = fit.Problem.ExpectedLeakage;
        double measured = fit.Leakage * Math.Max(0.05, 1 + (Vector.Sum(excess) / Math.Max(weightOfData, 1e-9)));

        // The mean is geometric, so that the prior does not hold up the leakage of an opaque blocker.
        double learnt = expected * Math.Pow(measured / expected, weightOfData / (weightOfData + PriorWeight));

        // While paths are missing, strong leakage would let the shadows swallow them.
        bool incomplete = fit.Indices.Any(fit.IsRough);
        return Math.Clamp(learnt, 1e-6, incomplete ? Math.Min(fit.Leakage, expected) : Math.Max(MostLeakage, expected));
    }
}
