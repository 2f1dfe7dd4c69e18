using System.Numerics;
using static System.FormattableString;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Judges shadows against a clear recording of the same scene. Each path is measured in both recordings through the same wave, and
/// the ratio is its amplitude. Antenna patterns and errors of the ports drop out, and so no taper can absorb a shadow.
/// </summary>
internal sealed class ReferenceComparison
{
    /// <summary>The relative ripple that allows for the difference between the recordings until it has been learnt.</summary>
    private const double StartingRipple = 0.05;

    /// <summary>Two paths are the same in both recordings if their waves have this coherence.</summary>
    private const double SamePath = 0.5;

    /// <summary>An element says nothing where the reference's path is not this many times its error in power (6 dB).</summary>
    private const double AboveNoise = 4;

    /// <summary>A path's level has changed if it is this many dB up at half of the elements, or down at this share of them.</summary>
    private const double OtherLevel = 3, NearlyAll = 0.9;

    /// <summary>The variances and the shadows take so many turns.</summary>
    private const int Rounds = 4;

    /// <param name="fit">The fit to the recording.</param>
    /// <param name="clear">The fit to the reference.</param>
    /// <param name="lineOfSight">The index of the reference's line of sight.</param>
    public ReferenceComparison(Fit fit, Fit clear, int? lineOfSight)
    {
        // Diffuse multipath is the same in both recordings, so it must not count as noise in their ratio.
        clear = clear.Problem.ColouredNoise is null ? clear : VarianceFit.Learn(clear.Under(null).WithRipple(StartingRipple));
        Fit blocked = Aligned(Transferred(clear, fit.Problem with { Diffuse = null }));
        Dictionary<int, int> counterparts = Counterparts(fit, blocked);
        foreach ((int own, int other) in counterparts)
        {
            Shadow shadow = fit.Paths[own].Shadow;
            blocked = blocked.With(other, blocked.Paths[other] with { Shadow = new(shadow.Prior, shadow.Visible, shadow.Probability) });
        }

        for (int round = 0; round < Rounds && clear.Paths.Length > 0; round++)
        {
            blocked = ShadowInference.Update(VarianceFit.Learn(blocked));
        }

        Profiles = [.. fit.Indices.Select(l => counterparts.TryGetValue(l, out int other) ? Ratio(blocked, clear, other) : null)];
        LacksLineOfSight = lineOfSight is { } direct && !counterparts.ContainsValue(direct);
    }

    /// <summary>Each path's profile, or null for a path that the reference does not have.</summary>
    public PathProfile?[] Profiles { get; }

    /// <summary>Whether the recording lacks the reference's line of sight.</summary>
    private bool LacksLineOfSight { get; }

    /// <exception cref="InputException">The reference has other elements or frequencies.</exception>
    public static void Check(ChannelData channel, ChannelData? reference) =>
        reference?.CheckComparable(channel, "The recording and its reference");

    /// <summary>The reasons to doubt the </summary>
    public IEnumerable<string> Warnings(int lineOfSight, Observation data)
    {
        if (Profiles[lineOfSight] is null)
        {
            yield return "The reference does not have the line of sight, whose shadow was therefore judged without it. "
                + "The source may have moved between the recordings, or a cable or the calibration may have changed.";
        }
        else if (LacksLineOfSight)
        {
            yield return "The line of sight of the reference is not found in this recording. It may be wholly blocked, "
                + "and the path that is called so here is then an echo.";
        }

        if (ChangeOfLevel(lineOfSight, data) is { } level)
        {
            yield return Invariant($"The line of sight differs from the reference's by {level:+0;-0} dB over nearly all of the array. ")
                + "Unless that is one shadow, the power or the calibration has changed, and the shadows and losses are wrong.";
        }
    }

    /// <summary>The median of a path's power over the reference's in dB, or null if a shadow on part of the array explains it.</summary>
    private double? ChangeOfLevel(int path, Observation data)
    {
        double[] levels = [.. (Profiles[path]?.Amplitude.Power().ToArray(data.Elements) ?? [])
            .Where(double.IsFinite).Select(power => 10 * Math.Log10(power)).Order()];
        return levels.Length > 0 && levels[levels.Length / 2] is var median
            && (median > OtherLevel || levels[(int)(NearlyAll * levels.Length)] < -OtherLevel)
            ? median
            : null;
    }

    /// <summary>For each path of the recording that the reference has too, its index there. Stronger paths choose first.</summary>
    private static Dictionary<int, int> Counterparts(Fit fit, Fit reference)
    {
        Dictionary<int, int> counterparts = [];
        foreach (int own in fit.Indices.OrderByDescending(fit.Strength))
        {
            double Coherence(int other) =>
                fit.Paths[own].Wave.Coherence(reference.Paths[other].Wave, fit.Data, fit.Paths[own].Shadow.Visible);
            foreach (int other in reference.Indices.Except(counterparts.Values).Where(l => Coherence(l) > SamePath)
                .OrderByDescending(Coherence).Take(1).ToArray())
            {
                counterparts[own] = other;
            }
        }

        return counterparts;
    }

    /// <summary>A fit's paths in the other recording, which has its own scale, and may have measured other elements and tones.</summary>
    private static Fit Transferred(Fit fit, Problem to)
    {
        (Observation from, Observation data) = (fit.Data, to.Data);
        Point3 shift = data.Frame.Centre - from.Frame.Centre;
        FittedPath Moved(FittedPath path)
        {
            Spectrum spectrum = from.Means.Tones.SequenceEqual(data.Means.Tones) ? path.Wave.Spectrum : Spectrum.Flat;
            var wave = new Wave(to, path.Source.SeenFrom(shift), path.Wave.Taper, spectrum);
            double size = from.Means.Scale / data.Means.Scale / path.Source.DistanceRatio(shift);
            double phase = ((from.Band.Carrier - data.Band.Carrier) * wave.Source.Length) - (from.Band.Carrier * path.Source.Excess(shift));
            var shadow = new Shadow(to.Scattered, path.Shadow.Visible, path.Shadow.Probability);
            return new(wave, path.Gain * Complex.FromPolarCoordinates(size, phase), shadow, Ripple: 0, Leakage: 0);
        }

        return new Fit(to, [.. fit.Paths.Select(Moved)], fit.MeanNoise, fit.Problem.ExpectedLeakage).WithRipple(StartingRipple);
    }

    /// <summary>The fit turned by the phase that the bench has drifted between the recordings.</summary>
    private static Fit Aligned(Fit fit)
    {
        double drift = fit.Paths
            .Aggregate(Complex.Zero, (sum, path) => sum + path.Mean.ConjugateTimes(path.Wave.Match).Dot(fit.Data.Present)).Phase;
        return fit.With(Array.ConvertAll(fit.Paths, path => path with { Gain = path.Gain * Complex.FromPolarCoordinates(1, drift) }));
    }

    private static PathProfile Ratio(Fit blocked, Fit clear, int path)
    {
        (PathProfile with, PathProfile without) = (PathProfile.Of(blocked, path), PathProfile.Of(clear, path));
        RealVector power = without.Amplitude.Power(), lit = (power / without.Variance).AtLeast(AboveNoise), scale = lit / (lit * power);
        ComplexVector ratio = without.Amplitude.ConjugateTimes(with.Amplitude) * scale;

        // What the obstacle scatters is no error of measurement, so the noise is taken to be no more than the reference's.
        double noise = Math.Min(1, clear.Noise / blocked.Noise * Math.Pow(clear.Data.Means.Scale / blocked.Data.Means.Scale, 2)
            * blocked.Data.MeanLooks / clear.Data.MeanLooks);
        RealVector variance = ((with.Variance * noise) + (without.Variance * ratio.Power())) * scale;
        RealVector evidence = PathProfile.HalfAmplitudeEvidence(ratio.Power().Sqrt(), variance);
        return new(Shadow.Inferred(blocked.Paths[path].Shadow.Prior, evidence).Probability, ratio, variance);
    }
}
