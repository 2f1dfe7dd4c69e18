namespace ElaaLab.Reports.Statistics;

/// <summary>The statistics that come from the sweeps themselves: path loss, delay spread and the K-factor from moments.</summary>
internal sealed class SweepStatistics
{
    /// <summary>A value is given if it is this many standard errors above zero.</summary>
    public const double Significant = 3;

    /// <summary>The samples read, or the points of their transforms if those are more: about a second's work.</summary>
    private const int MostWork = 1 << 24;

    private const int FewestElements = 64;

    /// <summary>The noise variance is good to about this share.</summary>
    private const double NoiseTolerance = 0.1;

    private readonly OrderedDictionary<int, Element> elements = [];
    private readonly DelayGate? gate;
    private readonly bool wideband;
    private readonly double noise;

    public SweepStatistics(ReportSection section, CancellationToken cancellation)
    {
        RecordingHeader header = section.Header;
        var transform = new DelayTransform(header.Frequencies);
        wideband = transform.IsWideband;
        int affordable = MostWork / Math.Max(header.Frequencies.Count, wideband ? transform.Size : 1);
        int[] chosen = Enumerable.Range(0, header.Geometry.Count).ToArray().Thin(Math.Max(FewestElements, affordable));
        Snapshots = Math.Clamp(affordable / chosen.Length, 1, header.Snapshots);
        (int Index, ElementPower Power)[] read = [.. chosen.Select(index =>
        {
            cancellation.ThrowIfCancellationRequested();
            return (Index: index, Power: ElementPower.Read(section.Recording, index, Snapshots, transform));
        }).Where(element => element.Power.Samples > 0)];

        MeanProfile? profile = wideband && read.Length > 0 ? new(read.Select(element => element.Power), transform) : null;
        noise = Noise(profile?.NoiseVariance, section.Estimate?.NoiseVariance is >= 0 and < double.PositiveInfinity and var v ? v : null);
        gate = profile?.Gate(noise);
        foreach (var (index, power) in read)
        {
            elements[index] = new(power, section.PortGain(index).Power(), gate?.Moments(power));
        }

        double left = ((1 - section.Estimate?.Explained) * read.Select(element => element.Power.Mean).FiniteMean()) - noise ?? 0;
        double doubt = noise * (NoiseTolerance + (Significant / Math.Sqrt(read.Sum(element => element.Power.Samples))));
        Unexplained = left > doubt ? left : 0;
    }

    public int Snapshots { get; }

    /// <summary>The elements that were read and hold any sample.</summary>
    public IReadOnlyList<int> Measured => elements.Keys;

    /// <summary>The power in one sample that is neither the estimate's paths nor noise.</summary>
    public double Unexplained { get; }

    public LargeScaleParameters Overall => elements.Count > 0 ? Of([.. elements.Values]) : new();

    public LargeScaleParameters At(int element) => Of([elements[element]]);

    /// <summary>
    /// The floor of the delay profile, which does not depend on how well a model fits. An estimate of under half of it shows that the
    /// floor is echoes that fill the period.
    /// </summary>
    private static double Noise(double? floor, double? estimated) => (estimated < floor / 2 ? estimated : floor ?? estimated) ?? 0;

    private LargeScaleParameters Of(Element[] some)
    {
        double power = some.Average(e => (e.Power.Mean - noise) / e.Port);
        double error = noise * Math.Sqrt(some.Sum(e => 1 / (e.Port.Squared() * e.Power.Samples))) / some.Length;
        bool aboveNoise = power > (Significant * error) + (NoiseTolerance * some.Average(e => noise / e.Port));
        return new()
        {
            PathLoss = aboveNoise ? -Numbers.Decibels(power) : null,
            DelaySpread = gate?.Spread([.. some.Select(e => e.Delays).OfType<DelayMoments>()]),
            MomentKFactor = wideband && aboveNoise ? MomentKFactor(some) : null,
        };
    }

    /// <summary>In Rician fading, the steady power is the root of 2 E[|h|²]² - E[|h|⁴] (Greenstein, Michelson and Erceg, 1999).</summary>
    private double? MomentKFactor(Element[] some)
    {
        double steady = some.Average(e => Math.Sqrt(Math.Max(0, (2 * e.Power.Mean.Squared()) - e.Power.MeanSquare)));
        double fading = some.Average(e => e.Power.Mean) - steady - noise;

        // Fading that is much weaker than the noise is only the difference of two uncertain numbers.
        return fading > noise / 4 ? PathStatistics.Ratio(steady, fading) : null;
    }

    /// <summary>An element's power, the power gain of its port, and the moments of its delays.</summary>
    private sealed record Element(ElementPower Power, double Port, DelayMoments? Delays);
}
