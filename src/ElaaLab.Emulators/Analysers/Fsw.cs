namespace ElaaLab.Emulators.Analysers;

/// <summary>An R&amp;S FSW. It is little-endian, and sends all I before all Q unless it is told otherwise.</summary>
internal sealed class Fsw : SignalAnalyser
{
    private readonly Func<bool> narrowPath, limited;
    private double length = 1001, referenceLevel;
    private bool inPairs;
    private string? channel;

    public Fsw(Lab lab, Generator generator)
        : base(lab, generator, "Rohde&Schwarz,FSW-43,EMULATED,5.30")
    {
        LittleEndian = true;
        Command("INSTrument:CREate[:NEW]", call =>
        {
            call.Word("IQ");
            ScpiError.Conflict().ThrowUnless(call.Quoted(1) != channel);
            (channel, InIqMode) = (call.Quoted(1), true);
        });
        Command("INSTrument[:SELect]", call => ScpiError.IllegalValue().ThrowUnless(call.Quoted(0) == channel));
        Setting("TRACe1:IQ:SRATe", () => Iq(SampleRate), call => SampleRate = Iq(call.Number(100, 1e10)));
        Setting("TRACe1:IQ:RLENgth", () => Integer((int)length), call => length = Iq(call.Number(1, MaxSamples)));
        Setting("TRACe1:IQ:DATA:FORMat", () => inPairs ? "IQP" : "IQBL", call => inPairs = Iq(call.Word("IQPair", "IQBLock") == "IQP"));
        Setting("DISPlay[:WINDow1]:TRACe1:Y[:SCALe]:RLEVel", () => referenceLevel, call => referenceLevel = call.Number(-130, 30));
        Setting(
            "TRIGger[:SEQuence]:SOURce", () => Triggered ? "EXT" : "IMM", call => Triggered = call.Word("IMMediate", "EXTernal") == "EXT");
        Query("TRACe1:IQ:BWIDth?", _ => Real(Iq(Bandwidth)));
        narrowPath = Option("TRACe1:IQ:WBANd[:STATe]", "ON", "OFF");
        limited = Option("TRACe1:IQ:WBANd:MBWidth", "MAXimum", "160E6");
        Option("SYSTem:SEQuencer", "OFF", "ON", Silence);
        Option("INPut1:SELect", "RF", "AIQ", Silence);
        Option("INPut1:FILTer:YIG[:STATe]", "OFF", "ON", Smoothed);
        Option("INPut1:ATTenuation", "10", "30");
        Option("INPut1:GAIN:STATe", "OFF", "ON");
        Option("DISPlay[:WINDow1]:TRACe1:Y[:SCALe]:RLEVel:OFFSet", "0", "10", Amplified);
        Option("[SENSe:]CORRection:TRANsducer[:STATe]", "OFF", "ON", Amplified);
        Option("[SENSe:]CORRection:FRESponse:USER:STATe", "OFF", "ON", Smoothed);
        Option("[SENSe:]SWAPiq", "OFF", "ON", samples => [.. samples.Select(sample => new Complex(sample.Imaginary, sample.Real))]);
        Option("[SENSe:]SWEep:COUNt", "0", "10", Averaged);
        Option("TRACe1:IQ:AVERage[:STATe]", "OFF", "ON", Averaged);
        Option("TRACe1:IQ:EGATe[:STATe]", "OFF", "ON", Silence);
        Option("TRIGger[:SEQuence]:HOLDoff[:TIME]", "0", "1E-8", Delayed);
        Option("TRIGger[:SEQuence]:SLOPe", "POSitive", "NEGative", Delayed);
        Command("INITiate1[:IMMediate]", _ =>
        {
            new ScpiError(-213, "Init ignored").ThrowUnless(!Continuous);
            Acquire((int)length);
        });
        Query("STATus:QUEStionable:POWer:CONDition?",
            _ => Memory.Any(volts => 30 + (10 * Math.Log10(volts.Magnitude * volts.Magnitude / 50)) > referenceLevel) ? "4" : "0");
        Query("TRACe1:IQ:DATA:MEMory?", _ => IsBusy || Memory is [] ? throw ScpiError.Stale()
            : inPairs ? Pairs()
            : AsData(Numbers([.. Memory.Select(sample => sample.Real), .. Memory.Select(sample => sample.Imaginary)])));
    }

    /// <summary>It takes any sample rate, whatever its bandwidth.</summary>
    protected override double Bandwidth => Math.Min(base.Bandwidth, narrowPath() ? 80e6 : limited() ? 160e6 : double.PositiveInfinity);
}
