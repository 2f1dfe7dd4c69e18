using System.Numerics;
using ElaaLab.Plugins.Sdr;
using ElaaLab.Plugins.Sdr.Sounding;
using ElaaLab.Plugins.Sdr.Sources;
using ElaaLab.Simulation;

namespace ElaaLab.Plugins.Tests.Sdr;

/// <summary>The captures here are sums of tones, written out sample by sample, with no FFT.</summary>
public class SounderTests
{
    [Fact]
    public void A_reference_gives_the_channel_whatever_the_offsets_of_time_frequency_phase_and_dc()
    {
        var random = new KeyedRandom("test");
        for (int trial = 0; trial < 60; trial++)
        {
            Pilot pilot = NewPilot(8 + (int)(63 * random.Uniform()));
            double offset = random.Centred() * (pilot.FftSize - pilot.Points) / 2 * pilot.Spacing, start = random.Uniform();
            Complex[] channel = Channel(pilot, 0.3 * random.Uniform());
            var capture = new IqCapture("", Receive(pilot, channel, offset, start))
            {
                Reference = Receive(pilot, Channel(pilot, null), offset, start),
            };
            Complex[] response = new Sounder(pilot, Coherence.Reference, lockedClocks: false).Respond(capture)!.Responses[0];
            Assert.InRange(Error(response, channel), 0, 1e-3);
        }
    }

    [Theory]
    [InlineData(0.13)]
    [InlineData(-3.3)]
    [InlineData(5.5)]
    public void Without_a_reference_the_magnitudes_hold_and_the_strongest_path_is_at_zero_delay(double subcarriers)
    {
        Pilot pilot = NewPilot(48);
        Complex[] channel = Channel(pilot, 0.2);
        var capture = new IqCapture("", Receive(pilot, channel, subcarriers * pilot.Spacing, 0.37, dc: 0));
        Complex[] response = new Sounder(pilot, Coherence.None, lockedClocks: false).Respond(capture)!.Responses[0];
        Assert.All(response.Zip(channel), pair => Assert.Equal(pair.Second.Magnitude, pair.First.Magnitude, 1e-3));
        Assert.InRange(response.Aggregate(Complex.Add).Magnitude / 48, 0.95, 1.05);
    }

    [Fact]
    public void A_single_burst_is_found_within_a_long_capture()
    {
        Pilot pilot = NewPilot(48);
        Complex[] Burst(int delay, Complex gain) =>
            [.. Enumerable.Repeat(Complex.Zero, 1234 + delay), .. pilot.Waveform().Select(x => x * gain), .. new Complex[900 - delay]];
        var capture = new IqCapture("", Burst(5, new(0, 0.5))) { Reference = Burst(0, 1) };
        Complex[] expected = [.. pilot.Frequencies.Select(
            f => new Complex(0, 0.5) * Complex.FromPolarCoordinates(1, -Math.Tau * (f - pilot.Centre) * 5 / pilot.SampleRate))];
        Complex[] response = new Sounder(pilot, Coherence.Reference, lockedClocks: false).Respond(capture)!.Responses[0];
        Assert.InRange(Error(response, expected), 0, 1e-6);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1.0)]
    public void With_a_shared_clock_and_trigger_the_error_is_that_of_averaging_alone(double noise)
    {
        Pilot pilot = NewPilot(100);
        Complex[] channel = Channel(pilot, 0.1), clean = Receive(pilot, channel, 0, 0);
        var (random, sounder) = (new KeyedRandom("test"), new Sounder(pilot, Coherence.ClockAndTrigger, lockedClocks: true));
        double variance = Enumerable.Range(0, 20).Average(_ =>
            Math.Pow(Error(sounder.Respond(new("", [.. clean.Select(x => x + random.Gaussian(noise))]))!.Responses[0], channel), 2));
        Assert.InRange(variance / (noise / (pilot.Symbols * pilot.FftSize * pilot.Amplitude * pilot.Amplitude)), 0.9, 1.1);
    }

    [Fact]
    public void Noise_alone_and_silence_are_no_pilot()
    {
        Pilot pilot = NewPilot(48);
        var (random, sounder) = (new KeyedRandom("test"), new Sounder(pilot, Coherence.None, lockedClocks: false));
        Assert.False(sounder.Respond(new("", [.. pilot.Waveform().Select(_ => 3 + random.Gaussian(1))]))!.FoundPilot);
        Assert.All(sounder.Respond(new("", new Complex[pilot.Length]))!.Responses[0], value => Assert.Equal(0, value));
    }

    [Theory]
    [InlineData(0.013)]
    [InlineData(-0.4)]
    public void A_bare_carrier_is_no_pilot(double radiansPerSample)
    {
        var (pilot, random) = (Pilot.For(new() { Start = 1e9, Stop = 1.1e9, Points = 100 }, 8, null), new KeyedRandom("test"));
        Complex[] carrier = [.. Enumerable.Range(0, pilot.Length).Select(
            n => Complex.FromPolarCoordinates(1, radiansPerSample * n) + random.Gaussian(0.1))];
        Assert.False(new Sounder(pilot, Coherence.None, lockedClocks: false).Respond(new("", carrier))!.FoundPilot);
    }

    [Fact]
    public async Task Each_element_without_a_pilot_earns_the_same_warning()
    {
        Pilot pilot = NewPilot(48);
        List<string> warnings = [];
        await using var receiver = new SdrReceiver(new Noise(pilot.Length), pilot, new(), warnings.Add);
        for (int element = 0; element < 2; element++)
        {
            await receiver.MeasureAsync(new(0, 0, ArrayGeometry.Line(2, 0.1)[element]), Rig.Never);
        }

        Assert.Equal([warnings[0], warnings[0]], warnings);
        Assert.Contains("no pilot", warnings[0]);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(101)]
    [InlineData(1024)]
    [InlineData(3300)]
    public void The_pilot_has_a_crest_factor_below_eight_decibels(int points)
    {
        double[] power = [.. NewPilot(points).Waveform().Select(x => x.Magnitude * x.Magnitude)];
        Assert.InRange(10 * Math.Log10(power.Max() / power.Average()), 0, 8);
    }

    [Theory]
    [InlineData(1000, 2047, false)]
    [InlineData(4000, 2047, true)]
    [InlineData(2, 2047, false)]
    public void A_twelve_bit_converter_is_seen_to_clip_though_its_limit_is_not_stated(double gain, double limit, bool clipped)
    {
        Pilot pilot = NewPilot(100);
        double Convert(double value) => Math.Clamp(Math.Round(gain * value), -limit, limit);
        Assert.Equal(clipped, Clipping.IsIn(
            [.. pilot.Waveform().Select(x => new Complex(Convert(x.Real), Convert(x.Imaginary)))], null, pilot.FftSize));
    }

    private static Pilot NewPilot(int points) =>
        Pilot.For(new() { Start = 1e9, Stop = 1e9 + ((points - 1) * 1e5), Points = points }, symbols: 8, fftSize: null);

    private static double Error(Complex[] actual, Complex[] expected) =>
        Math.Sqrt(actual.Zip(expected).Average(pair => Math.Pow((pair.First - pair.Second).Magnitude, 2)));

    /// <summary>A direct path, and an echo so many symbols later.</summary>
    private static Complex[] Channel(Pilot pilot, double? echo) =>
        [.. pilot.Frequencies.Select((_, k) =>
            1 + (echo is { } delay ? Complex.FromPolarCoordinates(0.6, 1 - (Math.Tau * k * delay)) : 0))];

    private static Complex[] Receive(Pilot pilot, Complex[] channel, double offset, double start, double dc = 0.02)
    {
        // Where a subcarrier comes to lie on DC, the two cannot be told apart.
        double fromDc = Math.Abs(Math.IEEERemainder((offset / pilot.Spacing) + 0.5, 1));
        Complex Tone(int k, double time) =>
            Complex.FromPolarCoordinates(pilot.Amplitude, Math.Tau * (pilot.Frequencies[k] - pilot.Centre + offset) * time);
        Complex At(double time) => channel.Select((value, k) => value * Pilot.Sign(k) * Tone(k, time)).Aggregate(Complex.Add);
        return [.. Enumerable.Range(0, pilot.Length).Select(
            n => (fromDc < 0.05 ? 0 : dc) + At((n / pilot.SampleRate) + (start / pilot.Spacing)))];
    }

    private sealed class Noise(int samples) : IIqSource
    {
        private readonly KeyedRandom random = new("test");

        public string Identity => "noise";

        public IReadOnlyDictionary<string, string> Settings { get; } = new Dictionary<string, string>();

        public Task<IqCapture> CaptureAsync(SweepRequest request, CancellationToken cancellation) =>
            Task.FromResult(new IqCapture(Identity, [.. Enumerable.Range(0, samples).Select(_ => random.Gaussian(1))]));

        public ValueTask DisposeAsync() => default;
    }
}
