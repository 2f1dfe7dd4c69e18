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

    protected override string Real(double value) => value.ToString("E15", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>At another rate than the generator's, or far from its carrier, there is nothing to be had.</summary>
    protected void Acquire(int count)
    {
        BeginSweep(Iq(count) / SampleRate);
        bool hears = Math.Abs((SampleRate / generator.SampleRate) - 1) < 1e-9 && Math.Abs(centre - generator.Carrier) < SampleRate / 10;
        Memory = hears ? generator.Capture(centre, count, Triggered).Antenna : new Complex[count];
    }

    protected byte[] Pairs() => AsData(Numbers(MemoryMarshal.Cast<Complex, double>(Memory)));
}

/// <summary>An R&amp;S FSW. It is little-endian, and sends all I before all Q unless it is told otherwise.</summary>
internal sealed class Fsw : SignalAnalyser
{
    private double length = 1001, referenceLevel;
    private bool inPairs;
    private string? channel;

    public Fsw(Lab lab, Generator generator)
        : base(lab, generator, "Rohde&Schwarz,FSW-43,EMULATED,5.30")
    {
        LittleEndian = true;
        Command("INSTrument:CREate[:NEW]", call => (channel, InIqMode) = call.Word("IQ") is var _ && call.Quoted(1) != channel ? (call.Quoted(1), true) : throw ScpiError.Conflict());
        Command("INSTrument[:SELect]", call => InIqMode = call.Quoted(0) == channel ? true : throw ScpiError.IllegalValue());
        Setting("TRACe1:IQ:SRATe", () => Iq(SampleRate), call => SampleRate = Iq(call.Number(100, 1e10)));
        Setting("TRACe1:IQ:RLENgth", () => Integer((int)length), call => length = Iq(call.Number(1, MaxSamples)));
        Setting("TRACe1:IQ:DATA:FORMat", () => inPairs ? "IQP" : "IQBL", call => inPairs = Iq(call.Word("IQPair", "IQBLock") == "IQP"));
        Setting("DISPlay[:WINDow1]:TRACe1:Y[:SCALe]:RLEVel", () => referenceLevel, call => referenceLevel = call.Number(-130, 30));
        Setting("TRIGger[:SEQuence]:SOURce", () => Triggered ? "EXT" : "IMM", call => Triggered = call.Word("IMMediate", "EXTernal") == "EXT");
        Command("INITiate1[:IMMediate]", _ => Acquire(Continuous ? throw new ScpiError(-213, "Init ignored") : (int)length));
        Query("STATus:QUEStionable:POWer:CONDition?", _ => Memory.Any(volts => 30 + (10 * Math.Log10(volts.Magnitude * volts.Magnitude / 50)) > referenceLevel) ? "4" : "0");
        Query("TRACe1:IQ:DATA:MEMory?", _ => IsBusy || Memory is [] ? throw new ScpiError(-230, "Data corrupt or stale")
            : inPairs ? Pairs()
            : AsData(Numbers([.. Memory.Select(sample => sample.Real), .. Memory.Select(sample => sample.Imaginary)])));
    }
}

/// <summary>A Keysight X-series analyser. It is big-endian, and captures one sample more than its time holds.</summary>
internal sealed class XSeries : SignalAnalyser
{
    private double time = 2e-3;
    private bool basic;

    public XSeries(Lab lab, Generator generator)
        : base(lab, generator, "Keysight Technologies,N9030B,EMULATED,A.33.03")
    {
        ByteOrderSetting();
        Setting("INSTrument[:SELect]", () => basic ? "BASIC" : "SA", call => InIqMode &= basic = call.Word("BASIC", "SA") == "BASIC");
        Command("CONFigure:WAVeform", _ => (InIqMode, Triggered) = basic ? (true, false) : throw ScpiError.Conflict());
        Setting("[SENSe:]WAVeform:SRATe", () => Iq(SampleRate), call => SampleRate = Iq(call.Number(12.5, 1e10)));
        Setting("[SENSe:]WAVeform:SWEep:TIME", () => time, call => time = Iq(call.Number(1e-9, MaxSamples / SampleRate)));
        Setting("TRIGger:WAVeform[:SEQuence]:SOURce", () => Triggered ? "EXT1" : "IMM", call => Triggered = call.Word("IMMediate", "EXTernal1") == "EXT1");
        Query("FETCh:WAVeform1?", _ => Numbers(Memory is [] ? throw new ScpiError(-230, "Data corrupt or stale") : [1 / SampleRate, -30, -30, Memory.Length, 3, -27, -60]));
        Handle("READ:WAVeform0?", async call =>
        {
            Acquire((int)Math.Min(Math.Round(time * SampleRate), MaxSamples) + 1);
            await FinishAsync(call);
            return Pairs();
        });
    }
}
