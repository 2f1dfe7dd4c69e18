using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Analysers;

/// <summary>A Keysight PNA-X. It is big-endian, signs its integers, and refuses a trace name that exists.</summary>
internal sealed partial class Pna : NamedTraceAnalyser
{
    private int groupCount;
    private bool continuous, held;

    public Pna(Lab lab)
        : base(lab, "Keysight Technologies,N5245B,EMULATED,A.17.20.07")
    {
        Command("CALCulate1:PARameter[:DEFine]:EXTended", call =>
        {
            string parameter = Definition(call.Arguments.Length > 2 ? "" : call[1].Trim('\'', '"'));
            new ScpiError(110, "Duplicate measurement name").ThrowUnless(Traces.TryAdd(call.Quoted(0), parameter));
        });
        Query("CALCulate1:PARameter:CATalog[:EXTended]?", _ => $"\"{Catalogue}\"");
        Query("SYSTem:CAPability:HARDware:PORTs:COUNt?", _ => Integer(Ports));
        Choice("TRIGger[:SEQuence]:SOURce", Scope.Channel, null, "IMMediate", "MANual", "EXTernal");
        Choice("TRIGger[:SEQuence]:SCOPe", Scope.Channel, null, "ALL", "CURRent", "ACTive");
        Command("SYSTem:CHANnels:HOLD", _ => held = true);
        Command("SYSTem:CHANnels:RESume", _ => held = false);
        Setting("[SENSe1:]SWEep:GROups:COUNt", () => Integer(groupCount), call => groupCount = (int)call.Number(1, 2e6));
        Setting("[SENSe1:]SWEep:MODE", () => IsBusy ? "SING" : continuous ? "CONT" : "HOLD", call =>
        {
            string mode = call.Word("HOLD", "CONTinuous", "SINGle", "GROups");
            continuous = mode == "CONT";
            if (mode is "SING" or "GRO" && ValueOf(":SOURce") == "IMM" && (ValueOf(":SCOPe") != "ACT" || !HasOtherChannel))
            {
                Trigger(mode == "GRO" ? groupCount : 1, RfIsOn, withOtherChannel: !held);
            }
        });
        Query("CALCulate1:X[:VALues]?", _ => Numbers(Axis));
        Query("[SENSe1:]X[:VALues]?", _ => Numbers(Axis));

        SegmentCommands(addedSegmentIsOn: false);
        Command("[SENSe1:]SEGMent:BWIDth:PORT[:RESolution]:CONTrol", call => call.Flag());
        Command("[SENSe1:]SEGMent:SWEep:GENeration:CONTrol", call => call.Flag());
        Command("[SENSe1:]SEGMent:X:SPACing", call => call.Word("LINear", "OBASe"));

        Choice("[SENSe1:]AVERage:MODE", Scope.Channel, null, "SWEEP", "POINt");
        Choice("SOURce1:POWer#:MODE", Scope.Channel, Distortions.Silence, "AUTO", "OFF");
        Switch("[SENSe1:]FOM[:STATe]", Scope.Channel, Distortions.Silence);
        Offset("CALCulate1:CORRection:EDELay[:TIME]", Scope.Trace, "5E-09", Distortions.Delay);
        Offset("CALCulate1:OFFSet:PHASe", Scope.Trace, "30", Distortions.Phase);
        Offset("CALCulate1:OFFSet:MAGNitude", Scope.Trace, "10", Distortions.Magnitude);
        Offset("CALCulate1:OFFSet:MAGNitude:SLOPe", Scope.Trace, "2", Distortions.Slope);
        Switch("CALCulate1:EQUation[:STATe]", Scope.Trace, Distortions.Divide);
        Switch("[SENSe1:]CORRection:EXTension[:STATe]", Scope.Calibration, Distortions.Divide);
        Switch("CALCulate1:FSIMulator:STATe", Scope.Calibration, Distortions.Divide);
        Preset();
    }

    public override string TriggerMode => $"{ValueOf(":SOURce")} {ValueOf(":SCOPe")} {(continuous && !held ? "CONT" : "HOLD")}";

    protected override void Preset()
    {
        base.Preset();
        PresetTraces("CH1_S11_1");
        (LittleEndian, groupCount, continuous, held) = (false, 1, true, false);
    }

    protected override string Integer(int value) => (value < 0 ? "" : "+") + base.Integer(value);

    [GeneratedRegex("^([ab][0-9]{1,2})/([ab][0-9]{1,2}), ?([0-9]{1,2})$")]
    private static partial Regex LogicalRatio();

    /// <summary>Ports above 9 need an underscore between them.</summary>
    private string Definition(string text) => LogicalRatio().Match(text) is { Success: true, Groups: var parts }
        ? Ratio(parts[1].Value, parts[2].Value, parts[3].Value)
        : SParameter(text.Length > 3 && !text.Contains('_') ? "" : text);
}
