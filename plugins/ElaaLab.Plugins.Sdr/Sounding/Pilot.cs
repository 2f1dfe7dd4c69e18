using MathNet.Numerics.IntegralTransforms;

namespace ElaaLab.Plugins.Sdr.Sounding;

/// <summary>
/// An OFDM symbol with a subcarrier at each of the sweep's frequencies, repeated without a gap, so that each symbol is the
/// next one's cyclic prefix. The carrier lies halfway between two subcarriers, which keeps a receiver's DC offset off them.
/// </summary>
internal sealed class Pilot
{
    /// <summary>The most samples in a capture.</summary>
    public const int MaxSamples = 1 << 24;

    private const int MinPoints = 8;

    /// <summary>Analysers pass 80 % of their sample rate.</summary>
    private const double Oversampling = 1.25;

    /// <summary>Leaves a generator's interpolation filter room to overshoot.</summary>
    private const double Peak = 0.8;

    private readonly Complex[] symbol;

    private Pilot(double[] frequencies, int fftSize, int symbols)
    {
        (Frequencies, FftSize, Symbols) = (frequencies, fftSize, symbols);
        symbol = new Complex[fftSize];
        for (int k = 0; k < Points; k++)
        {
            symbol[Bin(k)] = Sign(k);
        }

        Fourier.Inverse(symbol, FourierOptions.NoScaling);
        Amplitude = Peak / symbol.Max(sample => sample.Magnitude);
    }

    public double[] Frequencies { get; }

    public int Points => Frequencies.Length;

    public int FftSize { get; }

    /// <summary>How many symbols are averaged. It is even, since the half-subcarrier shift turns every other one over.</summary>
    public int Symbols { get; }

    /// <summary>The magnitude of each subcarrier in <see cref="Waveform"/>.</summary>
    public double Amplitude { get; }

    public double Spacing => (Frequencies[^1] - Frequencies[0]) / (Points - 1);

    public double SampleRate => Spacing * FftSize;

    public double Centre => Frequencies[0] + (((Points / 2) - 0.5) * Spacing);

    /// <summary>The samples in the waveform and in a capture: a spare symbol on each side lets a burst's echoes build up.</summary>
    public int Length => (Symbols + 2) * FftSize;

    public TimeSpan Duration => TimeSpan.FromSeconds(Length / SampleRate);

    public static Pilot For(SweepSettings sweep, int symbols, int? fftSize)
    {
        long size = fftSize ?? (long)BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(Oversampling * sweep.Points));
        long count = (((long)symbols * sweep.Averages) + 1) / 2 * 2;
        string? problem = sweep.Segments.Count > 1 ? "plays evenly spaced subcarriers, so it takes no 'segments'. Make each band a point"
            : sweep.Points < MinPoints ? $"needs at least {MinPoints} subcarriers. Raise the sweep's 'points'"
            : size < sweep.Points + 2 ? $"needs an 'fft_size' of at least {sweep.Points + 2} for {sweep.Points} points"
            : (count + 2) * size > MaxSamples
                ? $"would capture {(count + 2) * size} samples, above the limit of {MaxSamples}. Lower 'symbols', 'averages' or 'points'"
            : null;
        return problem is null ? new(sweep.Frequencies(), (int)size, (int)count) : throw new InputException($"The sdr receiver {problem}.");
    }

    /// <summary>The Rudin-Shapiro sequence. Its crest factor is low, and unlike a chirp it tells a frequency offset from a delay.</summary>
    public static int Sign(int subcarrier) => BitOperations.PopCount((uint)(subcarrier & (subcarrier >> 1))) % 2 == 0 ? 1 : -1;

    /// <summary>
    /// A subcarrier's place in the FFT, once the half-subcarrier shift is undone. Subcarriers beyond the pilot's have one too.
    /// </summary>
    public int Bin(int subcarrier) => (((subcarrier - (Points / 2)) % FftSize) + FftSize) % FftSize;

    /// <summary>What the generator plays, once or in a loop.</summary>
    public IEnumerable<Complex> Waveform() => Enumerable.Range(0, Length)
        .Select(n => symbol[n % FftSize] * Complex.FromPolarCoordinates(Amplitude, Math.PI * (n % (2 * FftSize)) / FftSize));
}
