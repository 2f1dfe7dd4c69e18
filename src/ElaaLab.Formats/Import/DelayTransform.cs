using MathNet.Numerics.IntegralTransforms;

namespace ElaaLab.Formats.Import;

/// <summary>
/// Turns baseband impulse responses into frequency responses: H(f) = sum over n of h[n] exp(-j 2 pi (f - carrier) delay[n]). This
/// undoes the ifft of NumPy and MATLAB, with its factor 1 / N.
/// </summary>
internal sealed class DelayTransform
{
    public const string RealRemedy = "If it holds samples of the radio signal itself, as from an oscilloscope, add --carrier 0Hz. "
        + "Magnitudes alone cannot be imported";

    /// <summary>Without a unit, steps below this are in seconds, and a time axis with such steps is one of delay.</summary>
    private const double SurelySeconds = 1e-6;

    /// <summary>The share of a step by which delays and frequencies may stray from an even grid, as printed ones do.</summary>
    private const double Rounding = 0.05;

    private readonly int[] bins;
    private readonly double offset, step;

    /// <summary>
    /// Without <paramref name="band"/>, the frequencies are those of the discrete transform: centred on the carrier, or if that is zero,
    /// the positive ones.
    /// </summary>
    public DelayTransform(double[] delays, double[]? band, double? carrier, string origin, ImportLog log)
    {
        int taps = delays.Length;
        (Delays, step) = (delays, (delays[^1] - delays[0]) / (taps - 1));
        if (!(step > 0 && double.IsFinite(1 / step))
            || !delays.Index().All(tap => Math.Abs(((tap.Item - delays[0]) / step) - tap.Index) < Rounding))
        {
            throw new InputException(
                $"{origin} is an impulse response, and its delays must rise evenly. Give their step with --delay-step.");
        }

        band = band is null ? null : [.. band.Order()];
        Carrier = carrier ?? throw new DoubtException(
            $"{origin} is taken for an impulse response, and nothing says which frequency is its zero. " + (band is null
                ? "Add it, as in --carrier 28GHz."
                : FormattableString.Invariant($"Add --carrier {band[0]}Hz if it is ifft(H), or --carrier {band[band.Length / 2]}Hz ")
                    + "if it is ifft(ifftshift(H)).")
            + " If it is a frequency response, name that axis frequency with --axes or --columns.",
            "--carrier", "CARRIER", assumed => assumed with { Carrier = 1e12 });
        double spacing = 1 / (taps * step);
        IEnumerable<int> all = Carrier == 0 ? Enumerable.Range(1, Math.Max(1, (taps - 1) / 2)) : Enumerable.Range(-(taps / 2), taps);
        Frequencies = band is null ? [.. all.Select(bin => Carrier + (bin * spacing))]
            : band[^1] < Carrier / 2 ? [.. band.Select(frequency => frequency + Carrier)]
            : band;
        offset = Frequencies[0] - Carrier;
        double[] places = [.. Frequencies.Select(frequency => (frequency - Frequencies[0]) / spacing)];
        bins = [.. places.Select(place => (int)Math.Round(place))];
        if (!(Frequencies[0] >= 0 && double.IsFinite(Frequencies[^1])) || bins[^1] >= taps || bins.Distinct().Count() < bins.Length
            || Frequencies.Distinct().Count() < bins.Length || !places.Zip(bins).All(pair => Math.Abs(pair.First - pair.Second) < Rounding))
        {
            throw new InputException($"{origin}: {taps} delays, {Quantity.Format(step, "s")} apart, give frequencies in steps of "
                + $"{Quantity.Format(spacing, "Hz")}, which do not suit those that are stated, or go below zero. "
                + "Check them and --carrier.");
        }

        log.Note("Transformed", $"{origin} is an impulse response of {taps} delays, {Quantity.Format(step, "s")} apart, "
            + $"at a carrier of {Quantity.Format(Carrier, "Hz")}");
    }

    public double[] Delays { get; }

    public double Carrier { get; }

    /// <summary>In Hz, rising.</summary>
    public double[] Frequencies { get; }

    public static bool NamesDelay(ColumnName name) => name.Has("delay", "delays", "tau", "taus", "tap", "taps");

    public static bool NamesTime(ColumnName name) => NamesDelay(name) || name.Has("time", "times") || name.Words is ["t", ..];

    public static bool NamesImpulse(ColumnName name) =>
        name.Has("cir", "cirs", "impulse", "ir") || name.Words is ["ht" or "htau"] or ["h", "t" or "tau" or "time" or "delay"];

    /// <summary>Whether a list that is named as a time has the fine steps of delays, and not those of a clock.</summary>
    public static bool AreDelays(double[] values, ColumnName name) =>
        values.Length > 1 && (NamesDelay(name) || Math.Abs(values[1] - values[0]) * (Seconds(name) ?? 1) < SurelySeconds);

    /// <summary>
    /// The delays of so many taps in seconds: from --delay-step, else as they are stated, else from the frequencies' step.
    /// </summary>
    public static double[] DelaysOf(
        int taps, (double[] Values, ColumnName Name)? stated, double[]? band, string origin, ImportOptions options)
    {
        if (options.DelayStep is null && stated is var (values, name) && values.Length > 1
            && (Seconds(name) ?? (Math.Abs(values[1] - values[0]) < SurelySeconds ? 1 : null)) is { } unit)
        {
            return [.. values.Select(value => value * unit)];
        }

        double step = options.DelayStep ?? (band is [var lowest, .., var highest]
            ? (band.Length - 1) / (taps * Math.Abs(highest - lowest))
            : throw new DoubtException(
                $"{origin} is taken for an impulse response, and nothing gives its delays with a unit. "
                    + "Add their step, as in --delay-step 1ns.",
                "--delay-step", "STEP", assumed => assumed with { DelayStep = 1e-9 }));
        double start = stated?.Values is [var first, var second, ..] && second > first ? first / (second - first) : 0;
        return [.. Enumerable.Range(0, taps).Select(tap => (start + tap) * step)];
    }

    /// <summary>Transforms one response, and overwrites its taps in doing so.</summary>
    public void Apply(Complex[] taps, Span<Complex> sweep)
    {
        static Complex Turned(Complex value, double cycles) => value * Complex.FromPolarCoordinates(1, -Math.Tau * cycles);
        for (int n = 0; n < taps.Length; n++)
        {
            taps[n] = Turned(taps[n], offset * n * step);
        }

        Fourier.Forward(taps, FourierOptions.Matlab);
        for (int k = 0; k < sweep.Length; k++)
        {
            sweep[k] = Turned(taps[bins[k]], (Frequencies[k] - Carrier) * Delays[0]);
        }
    }

    private static double? Seconds(ColumnName name) => name.Words.Select(word => word switch
    {
        "s" or "sec" or "second" or "seconds" => 1,
        "ms" => 1e-3,
        "us" or "µs" or "μs" or "microseconds" => 1e-6,
        "ns" or "nsec" or "nanosecond" or "nanoseconds" => 1e-9,
        "ps" or "picoseconds" => 1e-12,
        _ => (double?)null,
    }).LastOrDefault(size => size is not null);
}
