namespace ElaaLab.Reports.Analysis;

/// <summary>The usual channel statistics at each element of an excerpt. NaN marks what the data cannot tell.</summary>
/// <param name="PathLoss">In dB, with the antennas' gains left in.</param>
/// <param name="DelaySpread">The RMS delay spread in ns.</param>
/// <param name="KFactor">In dB.</param>
internal sealed record ElementStatistics(double[] PathLoss, double[] DelaySpread, double[] KFactor)
{
    /// <summary>
    /// A delay counts if it is within 30 dB of the peak, and 11 dB above the noise, which noise reaches once in 300,000 bins.
    /// </summary>
    private const double BelowPeak = 1e-3, AboveNoise = 12.6;

    /// <summary>A narrow band does not fade over frequency, so moments are also taken over this many elements to each side.</summary>
    private const int Neighbours = 7;

    /// <summary>From the sweeps alone, but for the noise variance, which may be 0 if it is unknown.</summary>
    public static ElementStatistics Measured(ChannelExcerpt excerpt, double noiseVariance)
    {
        DelayTransform transform = excerpt.Transform;
        ElementExcerpt[] elements = [.. excerpt.Elements];
        int reach = transform.IsWideband ? 0 : Neighbours;
        return new(
            [.. elements.Select(element => -Numbers.Decibels(element.Power - noiseVariance))],
            transform.IsWideband ? MeasuredSpreads(excerpt) : [.. elements.Select(_ => double.NaN)],
            [.. elements.Select((element, i) => double.IsFinite(element.Power)
                ? MomentKFactor(elements[Math.Max(0, i - reach)..Math.Min(elements.Length, i + reach + 1)], noiseVariance)
                : double.NaN)]);
    }

    /// <summary>
    /// From the powers and lengths of the fitted paths at each element, which leaves out noise and the fading between paths.
    /// </summary>
    public static ElementStatistics Fitted(ChannelExcerpt excerpt, ArrayGeometry geometry, IReadOnlyList<PathEstimate> paths)
    {
        (double Power, double Delay)[][] arrivals =
            [.. excerpt.Elements.Select(e => paths.Select(path => Arrival(path, geometry, e.Index)).ToArray())];
        return new(
            [.. arrivals.Select(at => -Numbers.Decibels(at.Sum(a => a.Power)))],
            [.. arrivals.Select(at => at.Length > 1 ? Math.Sqrt(DelayVariance(at)) : double.NaN)],
            [.. arrivals.Select(at => Numbers.Decibels(at.Max(a => a.Power) / (at.Sum(a => a.Power) - at.Max(a => a.Power))))]);
    }

    private static (double Power, double Delay) Arrival(PathEstimate path, ArrayGeometry geometry, int element)
    {
        Point3 at = geometry.Positions[element];
        double extra = path.Position is { } source
            ? source.DistanceTo(at) - source.DistanceTo(geometry.Centre)
            : path.Direction.Dot(geometry.Centre - at);
        double spreading = path.Position is not null && path.Range is { } range ? range / (range + extra) : 1;
        double amplitude = path.Amplitude.Count > 0 ? path.AmplitudeAt(element) : path.Visibility[element];
        double length = (path.Length ?? double.NaN) + extra;
        return ((path.Gain.Magnitude * spreading * amplitude).Squared(), 1e9 * length / Physics.SpeedOfLight);
    }

    private static double[] MeasuredSpreads(ChannelExcerpt excerpt)
    {
        DelayTransform transform = excerpt.Transform;
        var window = DelayWindow.Around(excerpt.Profiles, transform);

        // A Hann window widens every path by a variance of 1 / (3 B²).
        double widening = (1e9 * transform.Resolution).Squared() / 3;
        return [.. excerpt.Profiles.Select(profile =>
        {
            // Noise power is exponentially distributed. Its median is the steadier guide, unless echoes fill most of the profile.
            double NoiseFrom(double share) => profile.Select(power => (double)power).Quantile(share) / -Math.Log(1 - share);
            double noise = Math.Min(NoiseFrom(0.5), 3 * NoiseFrom(0.1));
            double[] powers = window.Cut(profile);
            double threshold = Math.Max(powers.Max() * BelowPeak, noise * AboveNoise);
            (double, double)[] kept = [.. powers.Select((power, bin) => (power, bin * transform.BinNanoseconds))
                .Where(bin => bin.power > threshold)];
            return Math.Sqrt(Math.Max(0, DelayVariance(kept) - widening));
        })];
    }

    private static double DelayVariance((double Power, double Delay)[] arrivals)
    {
        double total = arrivals.Sum(a => a.Power), mean = arrivals.Sum(a => a.Power * a.Delay) / total;
        return arrivals.Sum(a => a.Power * (a.Delay - mean).Squared()) / total;
    }

    /// <summary>In Rician fading, the steady power is the root of 2 E[|h|²]² - E[|h|⁴].</summary>
    private static double MomentKFactor(ElementExcerpt[] elements, double noiseVariance)
    {
        double power = elements.Select(e => e.Power).FiniteMean();
        double steady = Math.Sqrt((2 * power.Squared()) - elements.Select(e => e.SquaredPower).FiniteMean());
        double fading = power - steady - noiseVariance;

        // Fading that is much weaker than the noise is only the difference of two uncertain numbers.
        return fading > noiseVariance / 4 ? Numbers.Decibels(steady / fading) : double.NaN;
    }
}
