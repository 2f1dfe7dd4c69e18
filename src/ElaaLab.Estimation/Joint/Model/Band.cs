using System.Collections.Concurrent;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>The measured frequencies as wavenumbers. Delays are in metres throughout, so wavenumber times delay is phase.</summary>
internal sealed class Band
{
    /// <summary>A grid is even if no tone is off by more than this share of a step, which only rounding explains.</summary>
    private const double Evenness = 1e-7;

    private readonly ConcurrentDictionary<(Spectrum, Spectrum), Overlap> overlaps = new();
    private readonly Overlap flatOverlap;

    public Band(double[] frequencies)
    {
        double mean = frequencies.Average();
        Carrier = Physics.Wavenumber(mean);
        Offsets = Array.ConvertAll(frequencies, f => Physics.Wavenumber(f - mean));
        Spread = Count > 1 ? Math.Sqrt(Offsets.Average(offset => offset * offset)) : 1e-6 * Carrier;
        double even = Width / Math.Max(1, Count - 1);
        Step = Enumerable.Range(0, Count).All(k => Math.Abs(Offsets[k] - Offsets[0] - (k * even)) <= Evenness * even) ? even : null;
        flatOverlap = new Overlap(Offsets, Spectrum.Flat, Spectrum.Flat);
    }

    /// <summary>The mean wavenumber.</summary>
    public double Carrier { get; }

    /// <summary>Each tone's wavenumber less <see cref="Carrier"/>.</summary>
    public double[] Offsets { get; }

    public int Count => Offsets.Length;

    /// <summary>The step of an even grid, or null.</summary>
    public double? Step { get; }

    public double Width => Offsets[^1] - Offsets[0];

    /// <summary>The standard deviation of the wavenumbers. For one tone it is tiny, so that it can divide.</summary>
    public double Spread { get; }

    public double Wavelength => 2 * Math.PI / Carrier;

    /// <summary>The least difference of delay that separates two paths at one element; infinite for one tone.</summary>
    public double Resolution => 2 * Math.PI / Width;

    public DelayFringes Fringes => field ??= new(this);

    /// <summary>How far apart two delays look. On an even grid, a whole period is no difference.</summary>
    public double Apart(double first, double second) =>
        Math.Abs(Step > 0 ? Math.IEEERemainder(first - second, 2 * Math.PI / Step.Value) : first - second);

    /// <summary>The inner product of the signatures of two paths with these spectra.</summary>
    public Overlap OverlapOf(Spectrum first, Spectrum second) => first.IsFlat && second.IsFlat
        ? flatOverlap
        : overlaps.GetOrAdd((first, second), static (pair, offsets) => new Overlap(offsets, pair.Item1, pair.Item2), Offsets);
}
