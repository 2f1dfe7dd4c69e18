using MathNet.Numerics.Interpolation;

namespace ElaaLab.Calibration.Traces;

/// <summary>Carries traces from one frequency grid to another within its band.</summary>
internal sealed class Regridding
{
    /// <summary>
    /// Frequencies within this share of each other are one, since files round them and some instruments use single precision.
    /// </summary>
    private const double Rounding = 1e-7;

    /// <summary>A step this many times as wide as those on both sides of it lies between two segments of a sweep.</summary>
    private const double GapRatio = 5;

    private readonly double[] from;
    private readonly IReadOnlyList<double> to;

    /// <summary>For each new frequency, the index of the old one that equals it, or -1.</summary>
    private readonly int[] matches;

    /// <param name="from">The frequencies at which traces are known.</param>
    /// <param name="to">The frequencies at which they are wanted.</param>
    /// <param name="source">What the traces are, for messages.</param>
    /// <exception cref="InputException">A wanted frequency lies outside the known band, or between two of its segments.</exception>
    public Regridding(IReadOnlyList<double> from, IReadOnlyList<double> to, string source)
    {
        if (to[0] < from[0] * (1 - Rounding) || to[^1] > from[^1] * (1 + Rounding))
        {
            throw new InputException(
                $"{source} covers {Band(from)}, but {Band(to)} is needed, and nothing is extrapolated. "
                + "Narrow the sweep, or use data that covers it.");
        }

        this.from = [.. from];
        this.to = to;
        matches = [.. to.Select(Match)];
        if (to.Select(GapAround).FirstOrDefault(gap => gap is not null) is { } unmeasured)
        {
            throw new InputException(
                $"{source} has no frequency from {Band(unmeasured)}, but the sweep has, and nothing is interpolated across such a gap. "
                + "Use the same segments, or data that covers the sweep.");
        }
    }

    /// <summary>Whether any value has to be interpolated.</summary>
    public bool Interpolates => matches.Contains(-1);

    public static bool Rises(IReadOnlyList<double> frequencies) =>
        frequencies.Count > 0 && frequencies.All(double.IsFinite) && frequencies.Zip(frequencies.Skip(1)).All(f => f.First < f.Second);

    /// <summary>
    /// Interpolates with the delay removed, since a cable may turn the phase by most of a circle between two frequencies.
    /// </summary>
    public Complex[] Apply(Complex[] trace)
    {
        if (!Interpolates)
        {
            return [.. matches.Select(k => trace[k])];
        }

        double delay = Delay.Of(from, trace);
        Complex[] slow = Delay.Remove(from, trace, delay);
        CubicSpline real = CubicSpline.InterpolateNaturalSorted(from, [.. slow.Select(value => value.Real)]);
        CubicSpline imaginary = CubicSpline.InterpolateNaturalSorted(from, [.. slow.Select(value => value.Imaginary)]);
        return [.. to.Select((f, k) => new Complex(real.Interpolate(f), imaginary.Interpolate(f)) * Delay.Phasor(f, delay))];
    }

    private static string Band(IReadOnlyList<double> frequencies) =>
        $"{Quantity.Format(frequencies[0], "Hz")} to {Quantity.Format(frequencies[^1], "Hz")}";

    /// <summary>The ends of the gap that a frequency lies in, more than a step away from both; or null.</summary>
    private double[]? GapAround(double frequency)
    {
        int above = ~Array.BinarySearch(from, frequency);
        if (above < 2 || above > from.Length - 2)
        {
            return null;
        }

        double low = from[above - 1], high = from[above], step = Math.Max(low - from[above - 2], from[above + 1] - high);
        return high - low > GapRatio * step && frequency > low + step && frequency < high - step ? [low, high] : null;
    }

    private int Match(double frequency)
    {
        int found = Array.BinarySearch(from, frequency), above = Math.Min(found < 0 ? ~found : found, from.Length - 1);
        int nearest = above > 0 && frequency - from[above - 1] < from[above] - frequency ? above - 1 : above;
        return Math.Abs(from[nearest] - frequency) <= Rounding * from[nearest] ? nearest : -1;
    }
}
