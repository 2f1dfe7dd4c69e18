using System.Buffers.Binary;
using System.Text.Json.Nodes;
using MathNet.Numerics.IntegralTransforms;

namespace ElaaLab.Emulators.Analysers;

/// <summary>
/// A signal generator that plays a SigMF file in a loop, and the air between it and a receiver. It knows nothing of OFDM.
/// </summary>
/// <param name="lab">The scene.</param>
/// <param name="stem">The file without its extension. It is read at the first capture.</param>
/// <param name="sharedClock">
/// Whether the receiver is locked to it. If not, each capture has an offset of up to 2 ppm, and a phase of its own.
/// </param>
internal sealed class Generator(Lab lab, string stem, bool sharedClock)
{
    /// <summary>The volts at the receiver for a unit sample through a unit path.</summary>
    public const double Level = 0.01;

    private readonly Lazy<Waveform> waveform = new(() => Waveform.Load(stem));
    private readonly KeyedRandom random = new("generator", lab.Seed);

    public double SampleRate => waveform.Value.SampleRate;

    public double Carrier => waveform.Value.Carrier;

    public int Period => waveform.Value.Spectrum.Length;

    /// <summary>What a receiver captures at the antenna, and at the same instants on a cable from the generator.</summary>
    public (Complex[] Antenna, Complex[] Reference) Capture(
        double tuned, int count, bool triggered, double bandwidth = double.PositiveInfinity)
    {
        var (_, _, spectrum, tones) = waveform.Value;
        double[] offsets = [.. tones.Select(bin => bin * SampleRate / Period)];
        Complex[] channel = lab.Sweep([.. offsets.Select(offset => Carrier + offset)])("S21");
        double lag = triggered ? 0 : random.Uniform() * Period / SampleRate;
        double phase = sharedClock && triggered ? 0 : Math.Tau * random.Uniform();
        double drift = Carrier - tuned + (sharedClock ? 0 : random.Centred() * Math.Min(2e-6 * Carrier, 0.02 * SampleRate));
        return (Receive(k => Math.Abs(Carrier + offsets[k] - tuned) <= bandwidth / 2 ? channel[k] : 0), Receive(_ => 1));

        Complex[] Receive(Func<int, Complex> response)
        {
            var period = new Complex[Period];
            foreach (var (k, bin) in tones.Select(bin => (bin + Period) % Period).Index())
            {
                period[bin] = spectrum[bin] * response(k) * Complex.FromPolarCoordinates(Level, phase - (Math.Tau * offsets[k] * lag));
            }

            Fourier.Inverse(period, FourierOptions.AsymmetricScaling);
            Complex leakage = new(0.02 * Level, -0.01 * Level);
            return [.. Enumerable.Range(0, count).Select(
                n => leakage + (period[n % Period] * Complex.FromPolarCoordinates(1, Math.Tau * drift * n / SampleRate)))];
        }
    }

    /// <summary>The file's spectrum, and the bins that are not empty, counted from the carrier.</summary>
    private sealed record Waveform(double SampleRate, double Carrier, Complex[] Spectrum, int[] Tones)
    {
        public static Waveform Load(string stem)
        {
            JsonNode meta = JsonNode.Parse(File.ReadAllText(stem + ".sigmf-meta"))!;
            Complex[] spectrum = [.. File.ReadAllBytes(stem + ".sigmf-data").Chunk(8)
                .Select(pair => new Complex(
                    BinaryPrimitives.ReadSingleLittleEndian(pair), BinaryPrimitives.ReadSingleLittleEndian(pair.AsSpan(4))))];
            Fourier.Forward(spectrum, FourierOptions.AsymmetricScaling);
            double floor = 1e-3 * spectrum.Max(value => value.Magnitude);
            int[] tones = [.. Enumerable.Range(-spectrum.Length / 2, spectrum.Length).Where(
                bin => spectrum[(bin + spectrum.Length) % spectrum.Length].Magnitude > floor)];
            return new((double)meta["global"]!["core:sample_rate"]!, (double)meta["captures"]![0]!["core:frequency"]!, spectrum, tones);
        }
    }
}
