using System.Runtime.InteropServices;

namespace ElaaLab.Emulators.Analysers;

/// <summary>A signal analyser. It starts as a spectrum analyser, and takes IQ commands only in its IQ mode.</summary>
internal abstract class SignalAnalyser : ScpiDevice
{
    protected const double MaxSamples = 1 << 24;

    private readonly Generator generator;
    private readonly List<Leftover> leftovers = [];
    private double centre = 13.25e9;

    protected SignalAnalyser(Lab lab, Generator generator, string identity)
        : base(lab, identity)
    {
        this.generator = generator;
        Setting("[SENSe:]FREQuency:CENTer", () => centre, call => centre = call.Number(9e3, 1.1e12));
        Setting("INITiate1:CONTinuous", () => Continuous ? "1" : "0", call => Continuous = call.Flag());
        Command("[SENSe:]ROSCillator:SOURce", call => call.Word("INTernal", "EXTernal"));
        RealFormatSetting();
        Option("[SENSe:]FREQuency:OFFSet", "0", "1E9", Silence);
    }

    /// <summary>The widest band that its hardware passes, in Hz.</summary>
    public double MaxBandwidth { get; set; } = double.PositiveInfinity;

    /// <summary>For each of the next captures, the samples that it loses.</summary>
    public Queue<Range> Drops { get; } = new();

    public bool Continuous { get; private set; } = true;

    public bool Triggered { get; protected set; }

    protected bool InIqMode { get; set; }

    protected double SampleRate { get; set; } = 32e6;

    protected Complex[] Memory { get; private set; } = [];

    /// <summary>It passes 80 % of its sample rate, as far as its hardware is that wide.</summary>
    protected virtual double Bandwidth => Math.Min(0.8 * SampleRate, MaxBandwidth);

    /// <summary>Leaves it as a last user might: waiting for an external trigger, and with no option at its preset.</summary>
    public void LeaveDirty()
    {
        (Continuous, Triggered) = (false, true);
        WaitForExternalTrigger();
        leftovers.ForEach(leftover => leftover.Value = leftover.Dirty);
    }

    /// <summary>Makes it a model that has none of those options.</summary>
    public void RemoveOptions() => leftovers.SelectMany(one => new[] { one.Header, $"{one.Header}?" }).ToList().ForEach(Forget);

    protected static Complex[] Silence(Complex[] samples) => new Complex[samples.Length];

    protected static Complex[] Amplified(Complex[] samples) => [.. samples.Select(sample => 3 * sample)];

    protected static Complex[] Smoothed(Complex[] samples) =>
        [.. samples.Select((sample, n) => (sample + samples[Math.Max(0, n - 1)]) / 2)];

    /// <summary>A setting that does something to the samples while it is not at its preset. Each value is spelt as in the manual.</summary>
    protected Func<bool> Option(string header, string preset, string dirty, Func<Complex[], Complex[]>? effect = null)
    {
        var leftover = new Leftover(header, preset, dirty, effect);
        leftovers.Add(leftover);
        Setting(header, () => leftover.Value switch { "ON" => "1", "OFF" => "0", var value => ScpiCall.Short(value) }, call =>
            leftover.Value = preset is "ON" or "OFF" ? (call.Flag() ? "ON" : "OFF")
                : ScpiCall.Spells(call[0], preset) ? preset
                : ScpiCall.Spells(call[0], dirty) ? dirty
                : call.Number(-1e12, 1e12).ToString(CultureInfo.InvariantCulture));
        return () => leftover.Value != preset;
    }

    /// <summary>A trigger that comes late moves the capture along the looped waveform.</summary>
    protected Complex[] Delayed(Complex[] samples) => Triggered ? [.. samples.Skip(3), .. samples.Take(3)] : samples;

    /// <summary>An average of earlier captures holds some of the last element.</summary>
    protected Complex[] Averaged(Complex[] samples) => [.. samples.Select((sample, n) => (sample + Memory.ElementAtOrDefault(n)) / 2)];

    protected T Iq<T>(T value) => InIqMode ? value : throw ScpiError.Conflict();

    protected override string Real(double value) => value.ToString("E15", CultureInfo.InvariantCulture);

    /// <summary>At another rate than the generator's, or far from its carrier, there is nothing to be had.</summary>
    protected void Acquire(int count)
    {
        BeginSweep(Iq(count) / SampleRate);
        bool hears = Math.Abs((SampleRate / generator.SampleRate) - 1) < 1e-9 && Math.Abs(centre - generator.Carrier) < SampleRate / 10;
        var (at, lost) = Drops.TryDequeue(out Range drop) ? drop.GetOffsetAndLength(count) : (0, 0);
        Complex[] stream = hears ? generator.Capture(centre, count + lost, Triggered, Bandwidth).Antenna : new Complex[count + lost];
        Memory = leftovers.Where(leftover => leftover.Value != leftover.Preset).Aggregate<Leftover, Complex[]>(
            [.. stream[..at], .. stream[(at + lost)..]], (samples, leftover) => leftover.Effect?.Invoke(samples) ?? samples);
    }

    protected byte[] Pairs() => AsData(Numbers(MemoryMarshal.Cast<Complex, double>(Memory)));

    private sealed record Leftover(string Header, string Preset, string Dirty, Func<Complex[], Complex[]>? Effect)
    {
        public string Value { get; set; } = Preset;
    }
}
