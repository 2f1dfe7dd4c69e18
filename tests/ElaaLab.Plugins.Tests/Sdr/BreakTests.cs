using System.Numerics;
using ElaaLab.Plugins.Sdr;
using ElaaLab.Plugins.Sdr.Sounding;
using ElaaLab.Simulation;
using Xunit.Abstractions;

namespace ElaaLab.Plugins.Tests.Sdr;

/// <summary>Breaks that nothing marks. ELAALAB_TRIALS sets the number of captures, for the figures in docs/sounder.md.</summary>
public class BreakTests(ITestOutputHelper output)
{
    private static readonly int Trials = int.TryParse(Environment.GetEnvironmentVariable("ELAALAB_TRIALS"), out int trials) ? trials : 60;

    private readonly KeyedRandom random = new("breaks");

    [Theory]
    [InlineData(100, false, false)]
    [InlineData(100, false, true)]
    [InlineData(100, true, false)]
    [InlineData(100, true, true)]
    [InlineData(21, false, false)]
    [InlineData(21, true, true)]
    public void A_clean_capture_is_not_called_broken_at_any_snr_or_frequency_offset(int points, bool locked, bool burst)
    {
        Pilot pilot = NewPilot(points);
        var sounder = new Sounder(pilot, locked ? Coherence.ClockAndTrigger : Coherence.None, locked);
        var alarms = new List<string>();
        for (int trial = 0; trial < Trials; trial++)
        {
            double snr = -20 + (60 * random.Uniform()), offset = locked ? 0 : 5 * random.Centred();
            int lead = burst && !locked ? Below(3 * pilot.FftSize) : 0;
            Complex[] clean = [.. new Complex[lead], .. Receive(pilot, pilot.Length, burst), .. new Complex[lead]];
            if (sounder.Respond(new("", Impaired(pilot, clean, snr, offset, phaseNoise: 0.03))) is not { Break: null } and var sounded)
            {
                alarms.Add($"{snr:F1} dB: {sounded}");
            }
        }

        output.WriteLine($"{alarms.Count} false alarms in {Trials}\n{string.Join('\n', alarms)}");
        Assert.InRange(alarms.Count, 0, Trials / 200);
    }

    [Theory]
    [InlineData(30, 0)]
    [InlineData(5, 0.01)]
    [InlineData(0, 0.03)]
    [InlineData(-5, 0.2)]
    public void A_capture_with_a_drop_gives_the_right_sweep_or_is_marked(double snr, double share)
    {
        Pilot pilot = NewPilot(100);
        var sounder = new Sounder(pilot, Coherence.ClockAndTrigger, lockedClocks: true);
        var missed = new List<string>();
        for (int trial = 0; trial < Trials; trial++)
        {
            // A loss of an even number of whole symbols changes nothing.
            int at = (pilot.FftSize / 2) + Below(8 * pilot.FftSize), lost = 1 + Below((2 * pilot.FftSize) - 1);
            Complex[] clean = Receive(pilot, pilot.Length + lost, burst: false);
            Sounded sounded = sounder.Respond(new("", Impaired(pilot, [.. clean[..at], .. clean[(at + lost)..]], snr, 0, 0)))!;
            Complex[] truth = sounder.Respond(new("", clean))!.Responses[0];
            double error = truth.Zip(sounded.Responses[0]).Sum(pair => Power(pair.First - pair.Second)) / truth.Sum(Power);
            bool right = error < 1e-3 + (3 * Math.Pow(10, -snr / 10) / sounded.Symbols);
            if (!right && !sounded.LostTime)
            {
                missed.Add($"{lost} samples at {at}: error {error:G2}, {sounded.Symbols} symbols, break at {sounded.Break}");
            }

            Assert.False(snr > 0 && sounded.LostTime && at > 2.5 * pilot.FftSize);
        }

        output.WriteLine($"{missed.Count} of {Trials} wrong and not marked at {snr} dB\n{string.Join('\n', missed.Take(10))}");
        Assert.InRange(missed.Count, 0, share * Trials);
    }

    [Fact]
    public void Interference_is_left_out_and_is_no_loss_of_time()
    {
        Pilot pilot = NewPilot(100);
        var sounder = new Sounder(pilot, Coherence.ClockAndTrigger, lockedClocks: true);
        Complex[] clean = Receive(pilot, pilot.Length, burst: false);
        Sounded sounded = sounder.Respond(new("", [.. clean.Select((x, n) => n is > 150 and < 400 ? x + random.Gaussian(3) : x)]))!;
        Assert.False(sounded.LostTime);
        Assert.NotNull(sounded.Break);
        Assert.All(
            sounder.Respond(new("", clean))!.Responses[0].Zip(sounded.Responses[0]),
            pair => Assert.True(Power(pair.First - pair.Second) < 1e-9));
    }

    private static double Power(Complex value) => value.Magnitude * value.Magnitude;

    private static Pilot NewPilot(int points) =>
        Pilot.For(new() { Start = 1e9, Stop = 1e9 + ((points - 1) * 1e5), Points = points }, symbols: 8, fftSize: null);

    private int Below(int limit) => (int)(limit * random.Uniform());

    /// <summary>The pilot, played once or in a loop, over a direct path and two echoes within half a symbol.</summary>
    private Complex[] Receive(Pilot pilot, int count, bool burst)
    {
        Complex[] sent = [.. pilot.Waveform()];
        int direct = Below(pilot.FftSize / 4);
        (int Delay, Complex Gain) Echo() => (direct + 2 + Below(pilot.FftSize / 4), random.Gaussian(0.3));
        (int Delay, Complex Gain)[] paths = [(direct, 1), Echo(), Echo()];
        return [.. Enumerable.Range(0, count).Select(n => paths.Aggregate(
            Complex.Zero, (sum, path) =>
                burst && n < path.Delay ? sum : sum + (path.Gain * sent[(n - path.Delay + sent.Length) % sent.Length])))];
    }

    /// <summary>Adds noise, DC, an offset in subcarriers, and a phase that wanders by so many radians in a symbol.</summary>
    private Complex[] Impaired(Pilot pilot, Complex[] clean, double snr, double offset, double phaseNoise)
    {
        double power = clean.Where(x => x != 0).Average(Power), noise = power * Math.Pow(10, -snr / 10), phase = 0;
        double Step() => (Math.Tau * offset / pilot.FftSize) + (phaseNoise * random.Gaussian(2.0 / pilot.FftSize).Real);
        return [.. clean.Select(
            x => (x * Complex.FromPolarCoordinates(1, phase += Step())) + random.Gaussian(noise) + (0.3 * Math.Sqrt(power)))];
    }
}
