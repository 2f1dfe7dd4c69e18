using System.Numerics;

namespace ElaaLab.Reports.Analysis;

/// <summary>Turns a sweep into power by delay, through a Hann window. A lone path of gain g peaks at |g|².</summary>
internal sealed class DelayTransform
{
    /// <summary>Of a longer sweep only the middle is used, which loses resolution and no range. A picture has fewer rows anyway.</summary>
    public const int MaxTones = 4096;

    /// <summary>With fewer tones a window would leave nothing, and a profile has no floor to read the noise from.</summary>
    private const int FewTones = 16;

    /// <summary>Unevenly spaced tones are shared between the points of a grid that is this much finer.</summary>
    private const int Refinement = 8;

    private readonly double[] places, weights;
    private readonly InverseFft fft;

    public DelayTransform(IReadOnlyList<double> frequencies)
    {
        Tones = Math.Min(frequencies.Count, MaxTones);
        FirstTone = (frequencies.Count - Tones) / 2;
        double[] offsets = [.. frequencies.Skip(FirstTone).Take(Tones).Select(f => f - frequencies[FirstTone])];
        double mean = Tones > 1 ? offsets[^1] / (Tones - 1) : 1;
        bool even = offsets.Index().All(tone => Math.Abs(tone.Item - (tone.Index * mean)) < 1e-3 * mean);
        double step = even ? mean : Math.Max(mean / 4, offsets.Zip(offsets.Skip(1), (a, b) => b - a).Quantile(0.5));
        double band = offsets[^1] + step;

        Bins = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(IsWideband ? 512 : 128, Math.Round(2 * band / step)));
        Size = even ? Bins : Bins * Refinement;
        fft = new(Size);
        Period = 1 / step;
        Resolution = 1 / band;
        places = [.. offsets.Select((offset, k) => even ? k : offset / step * Refinement)];
        weights = [.. offsets.Select(offset => IsWideband ? Math.Sin(Math.PI * (offset + (step / 2)) / band).Squared() : 1)];
        NoiseShare = weights.Sum(weight => weight * weight) / weights.Sum().Squared();
    }

    public int FirstTone { get; }

    public int Tones { get; }

    public bool IsWideband => Tones >= FewTones;

    /// <summary>The length of a profile. It covers one <see cref="Period"/> from delay 0, and wraps around.</summary>
    public int Bins { get; }

    /// <summary>The length of the FFT, as a measure of the cost of one profile.</summary>
    public int Size { get; }

    /// <summary>The delay in seconds after which a profile repeats.</summary>
    public double Period { get; }

    /// <summary>One over the bandwidth, in seconds.</summary>
    public double Resolution { get; }

    /// <summary>The noise power in a bin, over that of one sample.</summary>
    public double NoiseShare { get; }

    public double BinSeconds => Period / Bins;

    public double BinNanoseconds => 1e9 * BinSeconds;

    /// <summary>The profile of the <see cref="Tones"/> values from <see cref="FirstTone"/> on; all NaN if none was measured.</summary>
    public float[] Profile(ReadOnlySpan<Complex> tones) => Array.ConvertAll(Response(tones), value => (float)value.Power());

    /// <summary>The impulse response whose power is the <see cref="Profile"/>. Its phase is that of the first tone.</summary>
    public Complex[] Response(ReadOnlySpan<Complex> tones)
    {
        var grid = new Complex[Size];
        double total = 0;
        for (int k = 0; k < Tones; k++)
        {
            if (Complex.IsFinite(tones[k]))
            {
                int below = (int)places[k];
                double above = places[k] - below;
                grid[below] += tones[k] * (weights[k] * (1 - above));
                grid[below + 1] += tones[k] * (weights[k] * above);
                total += weights[k];
            }
        }

        fft.Apply(grid);
        for (int bin = 0; bin < Bins; bin++)
        {
            // On uneven tones nothing repeats, so the last bins are fetched from just before delay 0, where a pulse at 0 has its flank.
            grid[bin] = grid[bin < Bins - (Bins / 32) ? bin : Size - Bins + bin] / total;
        }

        return Size == Bins ? grid : grid[..Bins];
    }
}
