using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Analysers;

/// <summary>
/// An R&amp;S ZNB. It is little-endian, takes a trigger only when it is not running freely, and reports an overload in a register.
/// </summary>
internal partial class Znb : NamedTraceAnalyser
{
    private const int ReceiverOverload = 8;

    private int sweepCount, hardwareCondition, hardwareEvents;
    private bool continuous, othersContinuous;

    public Znb(Lab lab, string identity = "Rohde-Schwarz,ZNB40-2Port,EMULATED,3.45")
        : base(lab, identity)
    {
        Command("CALCulate1:PARameter:SDEFine", call => Traces[call.Quoted(0)] = Definition(call.Quoted(1)));
        SegmentCommands(addedSegmentIsOn: true);
        Query("CALCulate1:PARameter:CATalog?", _ => $"'{Catalogue}'");
        Query("INSTrument:PORT:COUNt?", _ => Integer(Ports));
        Choice("TRIGger1[:SEQuence]:SOURce", Scope.Channel, null, "IMMediate", "MANual", "EXTernal");
        Choice("INITiate1[:IMMediate]:SCOPe", Scope.Channel, null, "SINGle", "ALL");
        Setting("INITiate1:CONTinuous", () => continuous ? "1" : "0", call => continuous = call.Flag());
        Setting("INITiate:CONTinuous:ALL", () => continuous ? "1" : "0", call => continuous = othersContinuous = call.Flag());
        Setting("[SENSe1:]SWEep:COUNt", () => Integer(sweepCount), call => sweepCount = (int)call.Number(1, 100_000));
        Command("INITiate1[:IMMediate]", _ =>
        {
            new ScpiError(-213, "Init ignored").ThrowUnless(!continuous);
            if (ValueOf(":SOURce") == "IMM")
            {
                Trigger(sweepCount, RfIsOn, withOtherChannel: othersContinuous || ValueOf(":SCOPe") == "ALL");
            }
            else
            {
                WaitForExternalTrigger();
            }
        });
        Query("CALCulate1:DATA:STIMulus?", _ => Numbers(Axis));
        Query("STATus:QUEStionable:INTegrity:HARDware:CONDition?", _ => Integer(hardwareCondition));
        Query("STATus:QUEStionable:INTegrity:HARDware[:EVENt]?", _ => Integer(Interlocked.Exchange(ref hardwareEvents, 0)));

        Choice("[SENSe1:]AVERage:MODE", Scope.Channel, null, "AUTO", "REDuce", "MOVing", "FLATten");
        Enable("SOURce1:POWer#:STATe", Distortions.Silence);
        Switch("CALCulate1:MATH:STATe", Scope.Trace);
        Choice("CALCulate1:PHOLd", Scope.Trace, null, "OFF", "MIN", "MAX");
        Choice("[SENSe1:]FREQuency:CONVersion", Scope.Calibration, null, "FUNDamental", "ARBitrary");
        Switch("[SENSe1:]CORRection:OFFSet1:STATe", Scope.Calibration, Distortions.Divide);
        Offset("[SENSe1:]CORRection:EDELay#[:TIME]", Scope.Calibration, "5E-09", Distortions.Delay);
        Switch("CALCulate1:TRANsform:VNETworks:SENDed:DEEMbedding#[:STATe]", Scope.Calibration, Distortions.Divide);
        Switch("CALCulate1:TRANsform:VNETworks:SENDed:EMBedding#[:STATe]", Scope.Calibration, Distortions.Divide);
        Preset();
    }

    public override string TriggerMode => $"{ValueOf(":SOURce")} {ValueOf(":SCOPe")} {continuous} {othersContinuous}";

    protected sealed override void Preset()
    {
        base.Preset();
        PresetTraces("Trc1");
        (LittleEndian, sweepCount, continuous, othersContinuous) = (true, 1, true, true);
    }

    /// <summary>The event register holds only the start of a condition.</summary>
    protected override void NoteLevel(bool overloaded)
    {
        int condition = overloaded ? ReceiverOverload : 0;
        (hardwareEvents, hardwareCondition) = (hardwareEvents | (condition & ~hardwareCondition), condition);
    }

    [GeneratedRegex(@"^([AB][0-9]{1,2})D([0-9]{1,2})/([AB][0-9]{1,2})D\2$", RegexOptions.IgnoreCase)]
    private static partial Regex DrivenRatio();

    /// <summary>Ports above 9 need two digits each.</summary>
    private string Definition(string text) => DrivenRatio().Match(text) is { Success: true, Groups: var parts }
        ? Ratio(parts[1].Value, parts[3].Value, parts[2].Value)
        : SParameter(text.Contains('_') ? "" : text);
}
