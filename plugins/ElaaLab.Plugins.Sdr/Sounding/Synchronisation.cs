namespace ElaaLab.Plugins.Sdr.Sounding;

/// <summary>Where the repeated symbols lie in a capture, and how fast they turn. All phases refer to the capture's first sample.</summary>
/// <param name="Start">The first sample that is used.</param>
/// <param name="Symbols">How many symbols are used; an even number.</param>
/// <param name="Size">The samples in a symbol.</param>
/// <param name="Rotation">The frequency to remove, in radians a sample. It may be off by whole subcarriers.</param>
internal sealed record Synchronisation(int Start, int Symbols, int Size, double Rotation)
{
    /// <summary>How many standard deviations make a finding.</summary>
    private const double Significant = 5;

    /// <summary>Whether the symbols repeat more than noise would.</summary>
    public bool FoundPilot { get; private init; }

    /// <summary>The energy that repeats from each symbol to the next.</summary>
    public double Strength { get; private init; }

    public Stretch Window => new(Start, Start + (Symbols * Size));

    /// <summary>The rotation from neighbouring symbols alone, which a break disturbs little.</summary>
    private double CoarseRotation { get; init; }

    /// <summary>Synchronises on the repetition alone (after Schmidl and Cox), so that the channel does not matter.</summary>
    /// <param name="samples">The capture.</param>
    /// <param name="stretch">The part of it to search, of at least two symbols.</param>
    /// <param name="pilot">What was sent.</param>
    /// <param name="expectedRotation">The rotation without a frequency offset.</param>
    /// <param name="lockedClocks">
    /// Whether no offset is to be expected. One is then removed only if it is certain, as a noisy estimate would spoil the phase.
    /// </param>
    public static Synchronisation Find(Complex[] samples, Stretch stretch, Pilot pilot, double expectedRotation, bool lockedClocks)
    {
        int size = pilot.FftSize, symbols = Math.Min(pilot.Symbols, stretch.Length / size / 2 * 2);
        var (start, strength) = FindStart(samples[stretch.Start..stretch.End], size, symbols);
        var sync = new Synchronisation(stretch.Start + start, symbols, size, expectedRotation) { Strength = strength };

        // The DC offset and the frequency offset each bias the other's estimate, so they are found in turns.
        Complex offset = Mean(samples.AsSpan(sync.Start, symbols * size));
        for (int pass = 0; pass < 3; pass++)
        {
            Complex[] window = sync.Derotate(n => samples[n] - offset);
            sync = sync.Corrected(window.AsSpan(..^size), window.AsSpan(size..), lag: size, lockedClocks);
            sync = pass == 0 ? sync with { CoarseRotation = sync.Rotation } : sync;
            window = sync.Derotate(n => samples[n] - offset);
            int half = window.Length / 2;
            sync = sync.Corrected(sync.Fold(window.AsSpan(..half)), sync.Fold(window.AsSpan(half..)), lag: half, lockedClocks);
            offset = sync.DcOffset(samples);
        }

        return sync;
    }

    /// <summary>The mean symbol, with the DC offset and the rotation removed.</summary>
    public Complex[] MeanSymbol(Complex[] samples)
    {
        Complex offset = DcOffset(samples);
        return Fold(Derotate(n => samples[n] - offset));
    }

    /// <summary>A stretch without its DC offset and its rotation, as far as those are known if it is broken.</summary>
    public Complex[] CoarselyDerotated(Complex[] samples, Stretch stretch)
    {
        Complex offset = Mean(samples.AsSpan(Start, Window.Length));
        return Derotate(n => samples[n] - offset, stretch, CoarseRotation);
    }

    /// <summary>The middle of the stretch over which the correlation with the next symbol is near its greatest.</summary>
    private static (int Start, double Correlation) FindStart(Complex[] samples, int size, int symbols)
    {
        Complex mean = Mean(samples), sum = 0;
        Complex Product(int n) => (samples[n + size] - mean) * Complex.Conjugate(samples[n] - mean);
        int span = (symbols - 1) * size;
        double[] metric = new double[samples.Length - (symbols * size) + 1];
        for (int n = 0; n + size < samples.Length; n++)
        {
            sum += Product(n) - (n >= span ? Product(n - span) : 0);
            metric[Math.Max(0, n - span + 1)] = sum.Magnitude;
        }

        double greatest = metric.Max(), floor = greatest * (1 - (0.5 / symbols));
        int peak = Array.IndexOf(metric, greatest), before = Array.FindLastIndex(metric, peak, value => value < floor);
        int after = Array.FindIndex(metric, peak, value => value < floor);
        return ((before + (after < 0 ? metric.Length : after)) / 2, greatest);
    }

    private static Complex Mean(ReadOnlySpan<Complex> values)
    {
        Complex sum = 0;
        foreach (Complex value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    private static Complex Inner(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        Complex sum = 0;
        for (int n = 0; n < a.Length; n++)
        {
            sum += Complex.Conjugate(a[n]) * b[n];
        }

        return sum;
    }

    private static Complex[] Derotate(Func<int, Complex> sample, Stretch stretch, double rotation)
    {
        var turned = new Complex[stretch.Length];
        Complex turn = Complex.FromPolarCoordinates(1, -rotation * stretch.Start), step = Complex.FromPolarCoordinates(1, -rotation);
        for (int n = 0; n < turned.Length; n++, turn *= step)
        {
            turned[n] = sample(stretch.Start + n) * turn;
        }

        return turned;
    }

    /// <summary>Adds the turn from one stretch to the same stretch a lag later.</summary>
    private Synchronisation Corrected(ReadOnlySpan<Complex> early, ReadOnlySpan<Complex> late, int lag, bool lockedClocks)
    {
        Complex correlation = Inner(early, late);
        double coherence = correlation.Magnitude / Math.Sqrt(Inner(early, early).Real * Inner(late, late).Real);
        double deviation = Math.Sqrt(Math.Max(0, 1 - (coherence * coherence)) / (2 * early.Length)) / coherence;
        bool found = coherence > 0.9 || 1 / deviation > Significant;
        bool turns = found && (!lockedClocks || Math.Abs(correlation.Phase) > Significant * deviation);
        return this with { Rotation = Rotation + (turns ? correlation.Phase / lag : 0), FoundPilot = FoundPilot || found };
    }

    /// <summary>The least-squares constant in what does not repeat; zero if a subcarrier has come to lie on DC, and hides it.</summary>
    private Complex DcOffset(Complex[] samples)
    {
        Complex[] constant = Derotate(_ => 1), repeating = Fold(constant);
        for (int n = 0; n < constant.Length; n++)
        {
            constant[n] -= repeating[(Start + n) % Size];
        }

        double energy = Inner(constant, constant).Real;
        return energy > 0.1 * constant.Length ? Inner(constant, Derotate(n => samples[n])) / energy : 0;
    }

    private Complex[] Derotate(Func<int, Complex> sample) => Derotate(sample, Window, Rotation);

    private Complex[] Fold(ReadOnlySpan<Complex> window)
    {
        var symbol = new Complex[Size];
        double weight = (double)Size / window.Length;
        for (int n = 0; n < window.Length; n++)
        {
            symbol[(Start + n) % Size] += window[n] * weight;
        }

        return symbol;
    }
}
