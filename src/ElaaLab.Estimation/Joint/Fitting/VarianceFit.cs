namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Learns the noise, the leakage and each path's ripple by maximum likelihood. A variance v takes the step
/// v sum(|score|^2 - precision) / sum(<see cref="Likelihood.VarianceInformation"/>). That is Fisher scoring for a path on its own, and
/// it shares the excess out among paths that arrive together.
/// </summary>
internal static class VarianceFit
{
    /// <summary>A ripple is believed once it is this many standard errors from the prior's.</summary>
    private const double Significant = 3;

    /// <summary>The prior's leakage counts for as much as this many well measured blocked elements.</summary>
    private const double PriorWeight = 2;

    /// <summary>Anything stronger than this (6 dB below the path) is not a shadow.</summary>
    private const double MostLeakage = 0.25;

    /// <summary>A relative variance (-60 dB) that stands for none, and from which one can still grow.</summary>
    private const double Negligible = 1e-6;

    /// <summary>The data's mean power is 1.</summary>
    private const double MostRipple = 2;

    /// <summary>One step shrinks the leakage, and the paths shrink the degrees of freedom, to no less than this share.</summary>
    private const double LeastShare = 0.05;

    /// <summary>The size to which a step in a path's ripple is proportional.</summary>
    public static double RippleScale(FittedPath path) => path.Ripple + (Negligible * path.Gain.Power()) + 1e-30;

    public static Fit Learn(Fit fit)
    {
        RealVector[] scorePower = Array.ConvertAll(fit.Likelihood.Score, score => score.Power());
        double leakage = LearnLeakage(fit, scorePower);
        var paths = new FittedPath[fit.Paths.Length];
        for (int l = 0; l < paths.Length; l++)
        {
            paths[l] = fit.Paths[l] with { Ripple = LearnRipple(fit, l, scorePower[l]), Leakage = leakage * fit.Paths[l].Gain.Power() };
        }

        return new Fit(fit.Problem, paths, LearnNoise(fit, scorePower), leakage);
    }

    /// <summary>What the posterior amplitudes leave, over the degrees of freedom that they leave.</summary>
    private static double LearnNoise(Fit fit, RealVector[] scorePower)
    {
        double absorbed = 0, used = 0;
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            absorbed += fit.Paths[l].Variance.Dot(scorePower[l]);
            used += fit.Paths[l].Variance.Dot(fit.Likelihood.Precision[l]);
        }

        double freedom = fit.Problem.NoisySamples - used - (fit.Paths.Length * NormalEquations.ParametersOfPath(fit.Data) / 2.0);
        double left = fit.Noise * (fit.Likelihood.Misfit - absorbed);
        return Math.Max(fit.Problem.NoiseFloor, left / Math.Max(freedom, LeastShare * fit.Problem.NoisySamples));
    }

    private static double LearnRipple(Fit fit, int index, RealVector scorePower)
    {
        FittedPath path = fit.Paths[index];
        RealVector visible = path.Shadow.Visible, precision = fit.Likelihood.Precision[index];
        double expected = fit.Problem.ExpectedRipple * path.Gain.Power();
        double information = visible.Dot(fit.Likelihood.VarianceInformation[index]) / RippleScale(path);
        if (information <= 0)
        {
            return expected;
        }

        double learnt = Math.Clamp(path.Ripple + ((visible.Dot(scorePower) - visible.Dot(precision)) / information), 0, MostRipple);
        double standardError = Math.Sqrt((visible * precision).Dot(precision)) / information;
        return Math.Abs(learnt - expected) > Significant * standardError ? learnt : expected;
    }

    private static double LearnLeakage(Fit fit, RealVector[] scorePower)
    {
        double excess = 0, weightOfData = 0, expected = fit.Problem.ExpectedLeakage;
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            RealVector variance = fit.Paths[l].LeakageVariance;
            excess += variance.Dot(scorePower[l]) - variance.Dot(fit.Likelihood.Precision[l]);
            weightOfData += variance.Dot(fit.Likelihood.VarianceInformation[l]);
        }

        // The mean is geometric, so that the prior does not hold up the leakage of an opaque blocker.
        double measured = fit.Leakage * Math.Max(LeastShare, 1 + (excess / Math.Max(weightOfData, 1e-9)));
        double learnt = expected * Math.Pow(measured / expected, weightOfData / (weightOfData + PriorWeight));

        // While paths are missing, strong leakage would let the shadows absorb them.
        bool incomplete = fit.Indices.Any(fit.HasRipple);
        return Math.Clamp(learnt, Negligible, incomplete ? Math.Min(fit.Leakage, expected) : Math.Max(MostLeakage, expected));
    }
}
