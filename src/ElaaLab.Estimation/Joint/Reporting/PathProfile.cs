namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>What is reported of one path at each element.</summary>
/// <param name="Visibility">The probability of seeing the path (b).</param>
/// <param name="Amplitude">Its amplitude over the unblocked one (alpha), or NaN where that is unknown.</param>
/// <param name="Variance">The variance of that amplitude's error.</param>
internal sealed record PathProfile(RealVector Visibility, ComplexVector Amplitude, RealVector Variance)
{
    /// <summary>The profile against the path's own fitted wave.</summary>
    public static PathProfile Of(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];

        // This is NaN where nothing was measured.
        RealVector scale = fit.Data.Present / (fit.Data.Present * path.Unblocked.Power());
        ComplexVector amplitude = path.Unblocked.ConjugateTimes(fit.Likelihood.Measured(index)) * scale;
        RealVector variance = fit.Likelihood.MeasuredVariance(index) * scale;
        if (!ModelError.MayFade(fit, index))
        {
            return new(path.Shadow.Probability, amplitude, variance);
        }

        // Elements that fade together count as one, and a shadow must stand out from the fades as a path must from the noise.
        double alike = Math.Max(fit.Problem.Oversampling, ModelError.Crowding(fit, index));
        RealVector evidence = HalfAmplitudeEvidence(amplitude.Real(), (variance + (scale * path.Ripple)) * alike);
        var shadow = Shadow.Inferred(path.Shadow.Prior, evidence);
        bool standsOut = -evidence.Dot(shadow.Blocked) - shadow.Cost > Problem.DetectionMargin;
        return new((standsOut ? shadow : path.Shadow.Prior.Clear).Probability, amplitude, variance);
    }

    /// <summary>The log-likelihood ratio of an amplitude of 1 to one of 0: (2 amplitude - 1) / variance, or 0 if unknown.</summary>
    public static RealVector HalfAmplitudeEvidence(RealVector amplitude, RealVector variance)
    {
        RealVector logRatios = ((amplitude * 2) + -1) / variance;
        foreach (ref double ratio in logRatios.Values)
        {
            ratio = double.IsNaN(ratio) ? 0 : ratio;
        }

        return logRatios;
    }
}
