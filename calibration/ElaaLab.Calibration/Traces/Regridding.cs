using MathNet.Numerics.Interpolation;

namespace ElaaLab.Calibration.Traces;

/// <summary>Carries traces from one frequency grid to another within its band.</summary>
internal sealed class Regridding
{
    /// <summary>
    /// Frequencies within this share of each other are one, since files round them and some instruments use single precision.
    /// </summary>
    private const double Rounding = 1e-7;

    private readonly double[] from;
    private readonly IReadOnlyList<double> to;

    /// <summary>For each new frequency, the index of the old one that equals it, or -1.</summary>
    private readonly int[] matches;

    /// <param name="from">The frequencies at which traces are known.</param>
    /// <param name="to">The frequencies at which they are wanted.</param>
    /// <param name="source">What the traces are, for messages.</param>
    /// <exception cref="InputException">A wanted frequency lies outside the known band.</exception>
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

    private int Match(double frequency)
    {
        int found = Array.BinarySearch(from, frequency), above = Math.Min(found < 0 ? ~found : found, from.Length - 1);
        int nearest = above > 0 && frequency - from[above - 1] < from[above] - frequency ? above - 1 : above;
        return Math.Abs(from[nearest] - frequency) <= Rounding * from[nearest] ? nearest : -1;
    }
}
