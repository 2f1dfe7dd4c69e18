using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using ElaaLab.Emulators.Scpi;

namespace ElaaLab.Emulators.Analysers;

/// <summary>A signal analyser. It starts as a spectrum analyser, and takes IQ commands only in its IQ mode.</summary>
internal abstract class SignalAnalyser : ScpiDevice
{
    protected const double MaxSamples = 1 << 24;

    private readonly Generator generator;
    private double centre = 13.25e9;

    protected SignalAnalyser(Lab lab, Generator generator, string identity)
        : base(lab, identity)
    {
        this.generator = generator;
        Setting("[SENSe:]FREQuency:CENTer", () => centre, call => centre = call.Number(9e3, 1.1e12));
        Setting("INITiate1:CONTinuous", () => Continuous ? "1" : "0", call => Continuous = call.Flag());
        Command("[SENSe:]ROSCillator:SOURce", call => call.Word("INTernal", "EXTernal"));
        RealFormatSetting();
    }

    protected bool InIqMode { get; set; }

    protected bool Continuous { get; private set; } = true;

    protected bool Triggered { get; set; }

    protected double SampleRate { get; set; } = 32e6;

    protected Complex[] Memory { get; private set; } = [];

    protected T Iq<T>(T value) => InIqMode ? value : throw ScpiError.Conflict();

    protected override string Real(double value) => value.ToString("E15", CultureInfo.InvariantCulture);

    /// <summary>At another rate than the generator's, or far from its carrier, there is nothing to be had.</summary>
    protected void Acquire(int count)
    {
        BeginSweep(Iq(count) / SampleRate);
        bool hears = Math.Abs((SampleRate / generator.SampleRate) - 1) < 1e-9 && Math.Abs(centre - generator.Carrier) < SampleRate / 10;
        Memory = hears ? generator.Capture(centre, count, Triggered).Antenna : new Complex[count];
    }

    protected byte[] Pairs() => AsData(Numbers(MemoryMarshal.Cast<Complex, double>(Memory)));
}
