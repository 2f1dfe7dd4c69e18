namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Gives a shadow soft edges when the data shows diffraction. With hard edges the slope and the first fringes would be
/// called blocked, and the rest of the fringes would bias the position.
/// </summary>
internal static class EdgeWidthFit
{
    /// <summary>The variance that both states are given to find the edges afresh, which puts them at half the amplitude.</summary>
    private const double EqualVariance = 0.05;

    /// <summary>Fringes are slow: their errors correlate between neighbours by more than this.</summary>
    public const double SlowRipple = 0.3;

    /// <summary>Widths are tried in steps of this factor, up to this share of the array.</summary>
    private const double WidthStep = 1.5, WidestShare = 0.2;

    /// <summary>Fringes replace some of the ripple and the leakage, so these shares of both are tried. Some leakage always stays.</summary>
    private static readonly (double Ripple, double Leakage)[] SharesKept = [(1, 1), (0.25, 0.25), (0, 0.05)];

    /// <summary>The fit with one shadow's edges and their width measured afresh, not yet refined; null if that promises nothing.</summary>
    public static Fit? Propose(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        if (path.Shadow.Transmission is not null || !MayBeSoft(fit, index))
        {
            return null;
        }

        (ComplexVector measured, RealVector noise) = (fit.Likelihood.Measured(index), fit.Likelihood.MeasuredVariance(index));
        double Cost(FittedPath version)
        {
            RealVector variance = noise + version.Variance;
            return (((measured - version.Mean).Power() / variance) + variance.Log()).Dot(fit.Data.Present) + fit.Problem.Penalty(version);
        }

        Shadow edges = HalfAmplitudeShadow(fit, index, path.Wave);
        (double Cost, FittedPath? Path) best = (Cost(path) - Refiner.CoarseTolerance, null);
        for (double width = path.Shadow.IsSoft ? 0 : 1; width < WidestShare * fit.Data.Elements; width = Math.Max(1, WidthStep * width))
        {
            var shadow = new Shadow(edges.Prior, edges.Visible, edges.Probability, width);
            foreach ((double ripple, double leakage) in SharesKept)
            {
                double keptLeakage = (width > 0 ? leakage : 1) * path.Leakage;
                FittedPath trial = path with { Shadow = shadow, Ripple = ripple * path.Ripple, Leakage = keptLeakage };
                double cost = Cost(trial);
                best = cost < best.Cost ? (cost, trial) : best;
            }
        }

        return best.Path is null ? null : fit.With(index, best.Path);
    }

    /// <summary>A quick test: a path has a shadow, and a slow ripple no stronger than diffraction makes is left in its amplitude.</summary>
    public static bool MayBeSoft(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        bool shadowed = path.Shadow.BlockedShare(fit.Data) > 0 || !path.Wave.Taper.IsUniform;
        return shadowed && path.Ripple < 2 * EqualVariance * path.Gain.Power()
            && (path.Shadow.IsSoft || fit.RippleCorrelation(index) > SlowRipple);
    }

    /// <summary>The shadow of the elements that get less than half of a wave's amplitude.</summary>
    public static Shadow HalfAmplitudeShadow(Fit fit, int index, Wave wave)
    {
        FittedPath path = fit.Paths[index];
        ComplexVector clear = wave.Amplitude * path.Gain, measured = fit.Likelihood.Measured(index);
        RealVector variance = fit.Likelihood.MeasuredVariance(index) + path.Ripple + (clear.Power() * EqualVariance);
        return Shadow.Inferred(path.Shadow.Prior, ((clear.ConjugateTimes(measured).Real() * 2) - clear.Power()) / variance);
    }
}
