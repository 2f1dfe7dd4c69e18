namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>What is reported of one path at each element.</summary>
/// <param name="Visibility">The probability of seeing the path (b).</param>
/// <param name="Amplitude">Its amplitude over the unblocked one (alpha), or NaN where that is unknown.</param>
/// <param name="Variance">The variance of that amplitude's error.</param>
internal sealed record PathProfile(RealVector Visibility, ComplexVector Amplitude, RealVector Variance)
{
    /// <summary>The fit is taken to absorb at most this share of an amplitude's error.</summary>
    private const double MostAbsorbed = 0.5;

    /// <summary>The profile against the path's own fitted wave.</summary>
    public static PathProfile Of(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];

        // This is NaN where nothing was measured.
        RealVector scale = fit.Data.Present / (fit.Data.Present * path.Unblocked.Power());
        ComplexVector amplitude = path.Unblocked.ConjugateTimes(fit.Likelihood.Measured(index)) * scale;
        RealVector variance = fit.Likelihood.MeasuredVariance(index) * scale;
        RealVector left = (variance - (Absorbed(fit, index) * scale)).Max(variance * (1 - MostAbsorbed));
        if (!ModelError.MayFade(fit, index))
        {
            return new(path.Shadow.Probability, amplitude, left);
        }

        // Elements that fade together count as one, and a shadow must stand out from the fades as a path must from the noise.
        double alike = Math.Max(fit.Problem.Oversampling, ModelError.Crowding(fit, index));
        RealVector evidence = HalfAmplitudeEvidence(amplitude.Real(), (variance + (scale * path.Ripple)) * alike);
        var shadow = Shadow.Inferred(path.Shadow.Prior, evidence);
        bool standsOut = -evidence.Dot(shadow.Blocked) - shadow.Cost > Problem.DetectionMargin;
        return new((standsOut ? shadow : path.Shadow.Prior.Clear).Probability, amplitude, left);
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

    /// <summary>
    /// The variance of the fitted waves at a path's delay, which is the part of the noise that they have absorbed (the leverage of least
    /// squares). Each real parameter of a wave adds its power over twice its signal-to-noise ratio. A length changes no amplitude.
    /// </summary>
    private static RealVector Absorbed(Fit fit, int index)
    {
        (Observation data, Wave own) = (fit.Data, fit.Paths[index].Wave);
        RealVector absorbed = RealVector.Zeros(data.Elements);
        foreach (int l in fit.Indices.Where(l => ShadowInference.OverlapInDelay(fit, index, l)))
        {
            Wave wave = fit.Paths[l].Wave;
            double parameters = NormalEquations.ParametersOfPath(data) - 1 + wave.Taper.Parameters;
            RealVector overlap = data.Band.OverlapOf(own.Spectrum, wave.Spectrum).At(own.Delay - wave.Delay).Power();
            absorbed += overlap * fit.Paths[l].Mean.Power()
                * (parameters / (2 * Math.Max(1, fit.GainInformation(l)) * data.Band.Count * data.Band.Count));
        }

        return absorbed;
    }
}
