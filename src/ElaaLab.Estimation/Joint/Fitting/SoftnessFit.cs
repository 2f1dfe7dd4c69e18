using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Gives a shadow soft edges when the data shows diffraction. With hard edges the slope and the first fringes would be
/// called blocked, and the rest of the fringes would pull on the position.
/// </summary>
internal static class SoftnessFit
{
    /// <summary>The variance that both states are given to find the edges afresh, which puts them at half the amplitude.</summary>
    private const double EvenHanded = 0.05;

    /// <summary>The fit with one shadow's softness and edges measured afresh, not yet refined; null if that promises nothing.</summary>
    public static Fit? Propose(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        if (path.Shadow.Screen is not null || !MayBeSoft(fit, index))
        {
            return null;
        }

        Shadow edges = HalfAmplitudeShadow(fit, index, path.Wave);
        (double Cost, FittedPath? Path) best = (Cost(fit, index, path) - Refiner.Roughly, null);
        for (double softness = 0; softness < fit.Data.Elements / 5.0; softness = Math.Max(1, 1.5 * softness))
        {
            var shadow = new Shadow(edges.Prior, edges.Visible, edges.Probability, softness);
            foreach (double kept in (ReadOnlySpan<double>)[1, 0.25, 0])
            {
                FittedPath trial = path with
                {
                    Shadow = shadow,
                    Roughness = kept * path.Roughness,
                    Leakage = softness > 0 ? Math.Max(kept, 0.05) * path.Leakage : path.Leakage,
                };
                double cost = Cost(fit, index, trial);
                best = cost < best.Cost && softness + path.Shadow.Softness > 0 ? (cost, trial) : best;
            }
        }

        return best.Path is null ? null : fit.With(index, best.Path);
    }

    /// <summary>A quick test: a path has a shadow, and a slow ripple no stronger than diffraction makes is left in its amplitude.</summary>
    public static bool MayBeSoft(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        bool shadowed = path.Shadow.BlockedShare(fit.Data) > 0 || !path.Wave.Taper.IsUniform;
        return shadowed && path.Roughness < 2 * EvenHanded * path.Gain.Power() && (path.Shadow.IsSoft || fit.Smoothness(index) > 0.3);
    }

    /// <summary>The shadow of the elements that get less than half of a wave's amplitude.</summary>
    public static Shadow HalfAmplitudeShadow(Fit fit, int index, Wave wave)
    {
        FittedPath path = fit.Paths[index];
        var logRatios = new Lanes[fit.Data.BlockCount];
        for (int block = 0; block < logRatios.Length; block++)
        {
            ComplexLanes clear = wave[block].Amplitude * path.Gain;
            Lanes variance = fit.Evidence.MeasuredVariance(index, block) + new Lanes(path.Roughness) + (clear.Power * EvenHanded);
            logRatios[block] = ((clear.Dot(fit.Evidence.Measured(index, block)) * 2) - clear.Power) / variance;
        }

        return Shadow.Inferred(path.Shadow.Prior, logRatios);
    }

    /// <summary>The cost of the fit with another version of one path, but for a constant.</summary>
    private static double Cost(Fit fit, int index, FittedPath version)
    {
        Lanes cost = Lanes.Zero;
        for (int block = 0; block < fit.Data.BlockCount; block++)
        {
            Lanes variance = fit.Evidence.MeasuredVariance(index, block) + version.Variance(block);
            ComplexLanes error = fit.Evidence.Measured(index, block) - version.Mean(block);
            cost += fit.Data.Present(block) * ((error.Power / variance) + Blocks.Log(variance));
        }

        return Vector.Sum(cost) + fit.Problem.Price(version);
    }
}
