using System.Numerics;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>Divides the channel's energy among the paths, the noise, diffuse multipath, and structure that the paths miss.</summary>
internal sealed class EnergyBudget
{
    /// <summary>The fit's noise holds more than noise from this many times the floor on. The floor is good to about 3 %.</summary>
    private const double AboveFloor = 1.2;

    /// <summary>An excess counts from this many standard errors on, and is then taken to be so many smaller.</summary>
    private const double Significant = 6, Allowance = 3;

    /// <summary>The elements with weak and with strong paths can be compared if their powers differ by this factor.</summary>
    private const double Contrast = 2;

    /// <summary>If the paths leave more than this share, the array is more likely uncalibrated than the room so reverberant.</summary>
    private const double MostDiffuse = 0.8;

    /// <summary>Diffuse power below this share of the paths', and of the noise, may be diffraction that they do not quite fit.</summary>
    private const double OfPaths = 0.01, OfNoise = 0.2;

    public EnergyBudget(Outcome outcome)
    {
        Fit fit = outcome.Fit;
        Observation data = fit.Data;
        RealVector residual = ResidualEnergy(fit);
        double total = data.Energy.Dot(data.Looks) + data.RemovedEnergy, left = Math.Max(0, residual.Dot(data.Looks));
        Explained = Math.Clamp((total - left) / (total + data.Means.RepeatEnergy), 0, 1);

        // The fit's noise includes whatever it cannot explain, and a second estimate shows how much that is.
        bool wideband = data.Band.Count >= DiffuseFit.EnoughTones;
        double floor = Floor(data.Means.RepeatNoise, fit.Problem.Diffuse?.Noise * data.MeanLooks)
            ?? (wideband ? outcome.Profiles.TypicalPower() * data.Band.Count : fit.Noise);
        bool isAboveFloor = fit.Noise > floor * (AboveFloor + (Significant / Math.Sqrt(data.Size)));
        Noise = fit.Problem.Diffuse is not null || isAboveFloor ? floor : fit.Noise;
        double structure = Math.Max(0, left - (Noise * (data.Size + (Allowance * Math.Sqrt(data.Size)))));
        double excess = ((left / data.Size) - Noise) / data.MeanLooks;
        bool isDiffuse = fit.Problem.Diffuse is not null
            ? IsNotable(excess, fit) || excess > OfNoise * Noise / data.MeanLooks
            : !wideband && structure > 0 && fit.Indices.Any(fit.HasRipple) && IsAdditive(fit, residual);
        double unexplained = structure > 0 ? structure / (Math.Max(0, total - left) + structure) : 0;
        DiffusePower = isDiffuse && unexplained < MostDiffuse ? excess : null;
        Missed = DiffusePower is null ? unexplained : 0;
    }

    /// <summary>The share of the channel's energy, noise included, that the paths account for.</summary>
    public double Explained { get; }

    /// <summary>The variance of one sample's noise.</summary>
    public double Noise { get; }

    /// <summary>The power of one sample's diffuse multipath, or null if what the paths leave is not that.</summary>
    public double? DiffusePower { get; }

    /// <summary>The share of the energy above the noise that is neither paths nor diffuse multipath.</summary>
    public double Missed { get; }

    /// <summary>Whether a diffuse power is more than the paths' own errors would leave.</summary>
    public static bool IsNotable(double diffuse, Fit fit) => diffuse > OfPaths * fit.Paths.Sum(path => path.Gain.Power());

    /// <summary>The noise is what changes between snapshots, unless the delay profile's floor is lower: a scene can change too.</summary>
    public static double? Floor(double? betweenSnapshots, double? ofProfile) =>
        betweenSnapshots is null || betweenSnapshots > AboveFloor * ofProfile ? ofProfile : betweenSnapshots;

    /// <summary>|y - S a|^2 at each element, from inner products alone, so that no tone need be touched.</summary>
    private static RealVector ResidualEnergy(Fit fit)
    {
        Observation data = fit.Data;
        Component[] parts = fit.Explained();
        RealVector energy = data.Energy;
        for (int l = 0; l < parts.Length; l++)
        {
            (Wave wave, ComplexVector amplitude) = parts[l];
            ComplexVector unexplained = wave.Match;
            foreach ((Wave other, ComplexVector otherAmplitude) in parts.AsSpan(0, l))
            {
                unexplained -= data.Band.OverlapOf(wave.Spectrum, other.Spectrum).At(wave.Delay - other.Delay) * otherAmplitude;
            }

            energy += (amplitude.Power() * data.Band.Count) - (amplitude.ConjugateTimes(unexplained).Real() * 2);
        }

        return energy;
    }

    /// <summary>
    /// A narrow band shows no decay. But errors of the ports multiply the paths, so they vanish where those fade, and diffuse multipath
    /// does not. This compares the weaker half of the elements with the stronger.
    /// </summary>
    private bool IsAdditive(Fit fit, RealVector residual)
    {
        Observation data = fit.Data;
        RealVector power = fit.Paths.Select(path => path.Mean).Aggregate((sum, mean) => sum - (mean * -Complex.One)).Power();
        int[] byPower = [.. data.Measured.OrderBy(n => power[n])];
        double Ratio(Func<int, double> value) =>
            byPower[..(byPower.Length / 2)].Average(value) / byPower[(byPower.Length / 2)..].Average(value);

        double ofPaths = Ratio(n => power[n]), ofResidual = Ratio(n => residual[n] - (Noise * data.Band.Count / data.Looks[n]));
        return ofPaths < 1 / Contrast && ofResidual > Math.Sqrt(ofPaths);
    }
}
