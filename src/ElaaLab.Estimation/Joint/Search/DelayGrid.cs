using System.Numerics;

namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// The delays that the search looks at, and how a Fourier transform gets there. Each tone goes to the nearest point of an
/// even lattice: its own if the grid is even or only has gaps, else one so fine that the rounding costs little.
/// </summary>
internal sealed class DelayGrid
{
    /// <summary>An uneven grid's lattice has this many points to a typical small gap.</summary>
    private const int Fineness = 8;

    /// <summary>The share of the delay window that lies before zero, for a time zero that is a little off.</summary>
    public const double Lead = 0.1;

    public DelayGrid(Band band)
    {
        (double step, IsPeriodic) = Lattice(band);
        int middle = (int)Math.Round(band.Width / 2 / step);
        int leastSize = Math.Max(4 * middle, IsPeriodic ? 8 : 8 * Fineness);
        Fft = new BlockFft(band.Count == 1 ? 1 : (int)BitOperations.RoundUpToPowerOf2((uint)leastSize));
        Slots = Array.ConvertAll(band.Offsets, offset => Fft.SlotOf((int)Math.Round((offset - band.Offsets[0]) / step) - middle));
        Detuning = band.Offsets[0] + (middle * step);
        Spacing = 2 * Math.PI / step / Fft.Size;
        Count = IsPeriodic ? Fft.Size : Fft.Size / Fineness;
        First = -(int)(Lead * Count);
    }

    public BlockFft Fft { get; }

    /// <summary>Each tone's place in the transform's input.</summary>
    public int[] Slots { get; }

    /// <summary>The wavenumber at the middle of the lattice, to which the transform's phases refer, less the carrier.</summary>
    public double Detuning { get; }

    /// <summary>The distance between bins: at most half the resolution.</summary>
    public double Spacing { get; }

    /// <summary>The number of bins, a power of two.</summary>
    public int Count { get; }

    /// <summary>The earliest bin, counted from zero delay.</summary>
    public int First { get; }

    /// <summary>Whether delays a whole <see cref="Window"/> apart look the same.</summary>
    public bool IsPeriodic { get; }

    public double Window => Count * Spacing;

    private static (double Step, bool Exact) Lattice(Band band)
    {
        if (band.Count == 1)
        {
            return (1, true);
        }

        double[] gaps = [.. band.Offsets.Skip(1).Zip(band.Offsets, (next, last) => next - last).Order()];
        double finest = band.Width / Math.Min(64.0 * band.Count, Math.Max(1 << 16, 2 * band.Count));
        for (int parts = 1; parts <= 4 && gaps[0] / parts >= finest; parts++)
        {
            double step = band.Width / Math.Round(band.Width * parts / gaps[0]);
            if (band.Offsets.All(offset => Math.Abs(Math.IEEERemainder(offset - band.Offsets[0], step)) < 0.01 * step))
            {
                return (step, true);
            }
        }

        return (Math.Max(gaps[gaps.Length / 4] / Fineness, finest), false);
    }
}
