using System.Text;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Scpi;

namespace ElaaLab.Emulators.Analysers;

/// <summary>An analyser whose traces go by number, and whose bare REAL is 64 bits.</summary>
internal abstract class NumberedTraceAnalyser : NetworkAnalyser
{
    private string[] traces = [];
    private int selected;

    protected NumberedTraceAnalyser(Lab lab, string identity)
        : base(lab, identity)
    {
        Setting("CALCulate1:PARameter:COUNt", () => Integer(traces.Length), call =>
            (traces, selected) = ([.. traces.Concat(Enumerable.Repeat("S11", 16)).Take((int)call.Number(1, 16))], 0));
        Command("CALCulate1:PARameter#:DEFine", call => traces[Place(call)] = Parameter(call[0]));
        Command("CALCulate1:PARameter#:SELect", call => selected = Place(call));
        Setting("FORMat:DATA", () => Width switch { 0 => "ASC", 4 => "REAL32", _ => "REAL" }, call =>
            Width = call.Arguments.Length > 1 ? throw new ScpiError(-108, "Parameter not allowed") : call.Word("ASCii", "REAL", "REAL32") switch { "ASC" => 0, "REAL" => 8, _ => 4 });
        Query("CALCulate1[:SELected]:DATA:SDATa?", _ => Data(traces[selected]));
        Query("SENSe1:FREQuency:DATA?", _ => Numbers(Axis));
    }

    protected override IEnumerable<string> Measured => traces;

    protected override void Preset()
    {
        base.Preset();
        (traces, selected) = (["S11"], 0);
    }

    private int Place(ScpiCall call) => call.Suffix >= 1 && call.Suffix <= traces.Length ? call.Suffix - 1 : throw new ScpiError(-114, "Header suffix out of range");
}

/// <summary>A Keysight E5071C. It takes a trigger only from the bus, and only while its channel is initiated.</summary>
internal class Ena : NumberedTraceAnalyser
{
    private string triggerSource = "";
    private bool continuous, initiated, averagingTrigger;

    public Ena(Lab lab, string identity = "Agilent Technologies,E5071C,EMULATED,B.14.30")
        : base(lab, identity)
    {
        SourceSettings();
        Setting("TRIGger[:SEQuence]:SOURce", () => triggerSource, call => triggerSource = call.Word("INTernal", "EXTernal", "MANual", "BUS"));
        Setting("TRIGger[:SEQuence]:AVERage", () => averagingTrigger ? "1" : "0", call => averagingTrigger = call.Flag());
        Setting("INITiate1:CONTinuous", () => continuous ? "1" : "0", call => continuous = call.Flag());
        Command("INITiate1[:IMMediate]", _ => initiated = true);
        Command("TRIGger[:SEQuence]:SINGle", _ =>
        {
            initiated = triggerSource == "BUS" && (continuous || initiated) ? false : throw new ScpiError(-211, "Trigger ignored");
            Trigger(Averaging && averagingTrigger ? AverageCount : 1, RfIsOn);
        });
        Preset();
    }

    protected sealed override void Preset()
    {
        base.Preset();
        (LittleEndian, triggerSource, continuous, initiated, averagingTrigger) = (false, "INT", false, false, false);
    }
}

/// <summary>A Copper Mountain analyser: an ENA with spaces in its identity, and no binary over a raw socket.</summary>
internal sealed class CopperMountain(Lab lab) : Ena(lab, "CMT, M5065, EMULATED, 21.1.4/2")
{
    protected override byte[] Numbers(ReadOnlySpan<double> values) => Width > 0 && OverSocket ? throw ScpiError.Conflict() : base.Numbers(values);
}

/// <summary>An Anritsu VectorStar. It is little-endian, puts even text in a block, and greets a socket without ending the line.</summary>
internal sealed class Anritsu : NumberedTraceAnalyser
{
    private string hold = "";
    private bool perPoint;

    public Anritsu(Lab lab)
        : base(lab, "ANRITSU,MS4647B,EMULATED,V2023.3.1")
    {
        PowerSetting("SOURce1:POWer:PORT1");
        Query("SENSe1:SWEep:TIMe?", _ => Real(SweepTime));
        Setting("SENSe1:HOLD:FUNCtion", () => hold, call => hold = call.Word("CONTinuous", "HOLD", "SINGle"));
        Setting("SENSe1:AVERage:TYPe", () => perPoint ? "POIN" : "SWE", call => perPoint = call.Word("POINtbypoint", "SWEepbysweep") == "POIN");
        Setting("SYSTem:HOLD:RF[:STATe]", () => RfIsOn ? "1" : "0", call => RfIsOn = call.Flag());
        Command("TRIGger[:SEQuence][:REMote]:SINGle", _ =>
        {
            // It is the hold that the RF setting applies to, so a sweep has its source on either way.
            Trigger(hold == "CONT" ? throw ScpiError.Conflict() : Averaging && perPoint ? AverageCount : 1, sourceOn: true);
        });
        Preset();
    }

    public override Task GreetAsync(Wire wire, CancellationToken cancellation) => wire.WriteAsync("100 Connection accepted ", cancellation);

    protected override void Preset()
    {
        base.Preset();
        (LittleEndian, hold, perPoint) = (true, "CONT", false);
    }

    protected override string Describe(ScpiError? error) => error?.Message ?? "No Error";

    protected override byte[] Numbers(ReadOnlySpan<double> values) => Width == 0 ? Block(base.Numbers(values)) : base.Numbers(values);

    protected override byte[] Block(byte[] payload) => [.. Encoding.Latin1.GetBytes($"#9{payload.Length:D9}"), .. payload];
}
