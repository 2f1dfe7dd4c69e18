namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>Divides the channel's energy among the paths, the noise, and structure that the paths miss.</summary>
internal sealed class EnergyBudget
{
    /// <summary>With fewer tones than this, no delay is sure to be free of paths.</summary>
    private const int EnoughTones = 16;

    public EnergyBudget(Outcome outcome)
    {
        Fit fit = outcome.Fit;
        Observation data = fit.Data;
        double total = Fit.Empty(fit.Problem).Noise * data.Size, left = Left(fit);
        Explained = Math.Clamp((total - left) / (total + data.Means.RepeatEnergy), 0, 1);

        // The fit's noise includes whatever it cannot explain, and a second opinion shows how much that is.
        double floor =
            data.Means.RepeatNoise ?? (data.Band.Count >= EnoughTones ? outcome.Profiles.TypicalPower() * data.Band.Count : fit.Noise);
        Noise = fit.Noise > floor * (1.2 + (6 / Math.Sqrt(data.Size))) ? floor : fit.Noise;
        double structure = left - (Noise * (data.Size + (3 * Math.Sqrt(data.Size))));
        Missed = structure > 0 ? structure / (Math.Max(0, total - left) + structure) : 0;
    }

    /// <summary>The share of the channel's energy, noise included, that the paths account for.</summary>
    public double Explained { get; }

    /// <summary>The variance of one sample's noise.</summary>
    public double Noise { get; }

    /// <summary>The share of the energy above the noise that the paths leave.</summary>
    public double Missed { get; }

    /// <summary>The residual's energy is the misfit of the same paths with their amplitudes known, so no tone need be touched.</summary>
    private static double Left(Fit fit)
    {
        Observation data = fit.Data;
        Component[] parts = fit.Explained();
        double left = data.Energy.Dot(data.Looks);
        for (int l = 0; l < parts.Length; l++)
        {
            (Wave wave, ComplexVector amplitude) = parts[l];
            left += (data.Band.Count * amplitude.Power().Dot(data.Looks)) - (2 * amplitude.ConjugateTimes(wave.Match).Dot(data.Looks).Real);
            foreach ((Wave other, ComplexVector otherAmplitude) in parts.AsSpan(0, l))
            {
                ComplexVector overlap = data.Band.OverlapOf(wave.Spectrum, other.Spectrum).At(wave.Delay - other.Delay);
                left += 2 * amplitude.ConjugateTimes(overlap * otherAmplitude).Dot(data.Looks).Real;
            }
        }

        return Math.Max(0, left);
    }
}
