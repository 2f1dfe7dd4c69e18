using ElaaLab.Emulators.Scpi;

namespace ElaaLab.Emulators.Analysers;

/// <summary>A Keysight E5071C. It takes a trigger only from the bus, and only while its channel is initiated.</summary>
internal class Ena : NumberedTraceAnalyser
{
    private string triggerSource = "";
    private bool continuous, initiated, averagingTrigger;

    public Ena(Lab lab, string identity = "Agilent Technologies,E5071C,EMULATED,B.14.30")
        : base(lab, identity)
    {
        SourceSettings();
        Setting(
            "TRIGger[:SEQuence]:SOURce", () => triggerSource, call => triggerSource = call.Word("INTernal", "EXTernal", "MANual", "BUS"));
        Setting("TRIGger[:SEQuence]:AVERage", () => averagingTrigger ? "1" : "0", call => averagingTrigger = call.Flag());
        Setting("INITiate1:CONTinuous", () => continuous ? "1" : "0", call => continuous = call.Flag());
        Command("INITiate1[:IMMediate]", _ => initiated = true);
        Command("TRIGger[:SEQuence]:SINGle", _ =>
        {
            new ScpiError(-211, "Trigger ignored").ThrowUnless(triggerSource == "BUS" && (continuous || initiated));
            initiated = false;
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
