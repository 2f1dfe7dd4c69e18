namespace ElaaLab.Emulators.Analysers;

/// <summary>A Keysight E5071C. It takes a trigger only from the bus, and only while its channel is initiated.</summary>
internal class Ena : NumberedTraceAnalyser
{
    private bool continuous, initiated, averagingTrigger, activated;

    public Ena(Lab lab, string identity = "Agilent Technologies,E5071C,EMULATED,B.14.30")
        : this(lab, identity, dataIsFullyProcessed: false)
    {
        SweepGenerationSetting();
        Switch("CALCulate1[:SELected]:EQUation:STATe", Scope.Trace, Distortions.Divide);
    }

    /// <summary>Trace maths, conversion and smoothing come after an ENA's corrected data, but before a Copper Mountain's.</summary>
    protected Ena(Lab lab, string identity, bool dataIsFullyProcessed)
        : base(lab, identity)
    {
        SourceSettings();
        SegmentArrayCommand();
        Query("SERVice:PORT:COUNt?", _ => Integer(Ports));
        Choice("TRIGger[:SEQuence]:SOURce", Scope.Channel, null, "INTernal", "BUS", "MANual", "EXTernal");
        Choice("TRIGger[:SEQuence]:SCOPe", Scope.Channel, null, "ALL", "ACTive");
        Switch("TRIGger[:SEQuence]:POINt", Scope.Channel);
        Command("DISPlay:WINDow1:ACTivate", _ => activated = true);
        Setting("TRIGger[:SEQuence]:AVERage", () => averagingTrigger ? "1" : "0", call => averagingTrigger = call.Flag());
        Setting("INITiate1:CONTinuous", () => continuous ? "1" : "0", call => continuous = call.Flag());
        Command("INITiate1[:IMMediate]", _ => initiated = true);
        Command("TRIGger[:SEQuence]:SINGle", _ =>
        {
            new ScpiError(-211, "Trigger ignored").ThrowUnless(ValueOf(":SOURce") == "BUS" && (continuous || initiated));
            initiated = false;

            // A point trigger leaves the trace as it was but for one point, and a trigger of another channel leaves all of it.
            bool all = ValueOf(":SCOPe") == "ALL";
            if (ValueOf(":POINt") != "1" && (all || activated || !HasOtherChannel))
            {
                Trigger(Averaging && averagingTrigger ? AverageCount : 1, RfIsOn, withOtherChannel: all);
            }
        });

        const string Trace = "CALCulate1[:SELected]";
        Switch("SENSe1:OFFSet[:STATe]", Scope.Channel, Distortions.Silence);
        Switch($"{Trace}:TRANsform:TIME:STATe", Scope.Trace, Distortions.Transform);
        Switch($"{Trace}:FILTer[:GATE]:TIME:STATe", Scope.Trace, Distortions.Gate);
        Offset($"{Trace}:CORRection:EDELay:TIME", Scope.Trace, "5E-09", Distortions.Delay);
        Offset($"{Trace}:CORRection:OFFSet:PHASe", Scope.Trace, "30", Distortions.Phase);
        Choice($"{Trace}:MATH:FUNCtion", Scope.Trace, dataIsFullyProcessed ? Distortions.Divide : null, "NORMal", "DIVide");
        Switch($"{Trace}:CONVersion[:STATe]", Scope.Trace, dataIsFullyProcessed ? Distortions.Convert : null);
        Switch($"{Trace}:SMOothing[:STATe]", Scope.Trace, dataIsFullyProcessed ? Distortions.Smooth : null);
        Switch("SENSe1:CORRection:EXTension[:STATe]", Scope.Calibration, Distortions.Divide);
        Switch("CALCulate1:FSIMulator:STATe", Scope.Calibration, Distortions.Divide);
        Preset();
    }

    public override string TriggerMode =>
        $"{ValueOf(":SOURce")} {ValueOf(":SCOPe")} {ValueOf(":POINt")} {continuous} {averagingTrigger}";

    protected sealed override void Preset()
    {
        base.Preset();
        (LittleEndian, continuous, initiated, averagingTrigger) = (false, false, false, false);
    }
}
