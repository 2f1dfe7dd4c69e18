namespace ElaaLab.Emulators.Analysers;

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
        Setting(
            "SENSe1:AVERage:TYPe", () => perPoint ? "POIN" : "SWE", call => perPoint = call.Word("POINtbypoint", "SWEepbysweep") == "POIN");
        Setting("SYSTem:HOLD:RF[:STATe]", () => RfIsOn ? "1" : "0", call => RfIsOn = call.Flag());
        Command("TRIGger[:SEQuence][:REMote]:SINGle", _ =>
        {
            // It is the hold that the RF setting applies to, so a sweep has its source on either way.
            ScpiError.Conflict().ThrowUnless(hold != "CONT");
            if (ValueOf(":SOURce") is "AUTO" or "REM")
            {
                Trigger(Averaging && perPoint ? AverageCount : 1, sourceOn: true, withOtherChannel: false);
            }
            else
            {
                WaitForExternalTrigger();
            }
        });
        Query("SYSTem:PORT:COUNt?", _ => Integer(Ports));
        Choice("TRIGger[:SEQuence]:SOURce", Scope.Channel, null, "AUTO", "REMote", "MANual", "EXTernal");

        const string Trace = "CALCulate1[:SELected]";
        Switch("SENSe1:SWEep:CW[:STATe]", Scope.Channel, (trace, _, _) => [.. trace.Select(_ => trace[0])]);
        Choice($"{Trace}:TRANsform:TIME:TYPe", Scope.Trace, Distortions.Transform, "FREQuency", "LOWpass", "BANDpass");
        Switch($"{Trace}:TRANsform:TIME:GATe[:STATe]", Scope.Trace, Distortions.Gate);
        Choice($"{Trace}:MATH:DISPlay", Scope.Trace, Distortions.Divide, "DATA", "DMM");
        Switch($"{Trace}:MATH:INTErtrace[:STATe]", Scope.Trace, Distortions.Divide);
        Switch($"{Trace}:CONVersion[:STATe]", Scope.Trace, Distortions.Convert);
        Switch($"{Trace}:SMOothing[:STATe]", Scope.Trace, Distortions.Smooth);
        foreach (Scope scope in new[] { Scope.Trace, Scope.Calibration })
        {
            string node = scope == Scope.Trace ? "PARameter#:REFerence:EXTension" : "REFerence:EXTension:PORT#";
            Offset($"CALCulate1:{node}:TIMe", scope, "5E-09", Distortions.Delay);
            Offset($"CALCulate1:{node}:PHAse", scope, "30", Distortions.Phase);
            Offset($"CALCulate1:{node}:LOSS", scope, "10", Distortions.Magnitude);
        }

        Switch("CALCulate1:FSIMulator:NETWork[:STATe]", Scope.Calibration, Distortions.Divide);
        Switch("SENSe1:OFFSet[:STATe]", Scope.Calibration);
        Preset();
    }

    /// <summary>The hold is left out, as RF can be off only during it.</summary>
    public override string TriggerMode => ValueOf(":SOURce");

    public bool IsHeld => hold == "HOLD";

    public override Task GreetAsync(Wire wire, CancellationToken cancellation) => wire.WriteAsync("100 Connection accepted ", cancellation);

    protected override void Preset()
    {
        base.Preset();
        (LittleEndian, hold, perPoint) = (true, "CONT", false);
    }

    protected override string Definition(ScpiCall call)
    {
        string[] waves = ["A1", "A2", "A3", "A4", "B1", "B2", "B3", "B4"];
        string Word(int index, params string[] choices) => (call with { Arguments = [call[index]] }).Word(choices);
        return ScpiCall.Spells(call[0], "USR")
            ? Ratio(Word(1, waves), Word(2, waves), Word(3, "PORT1", "PORT2", "PORT3", "PORT4")[^1..])
            : base.Definition(call);
    }

    protected override string Describe(ScpiError? error) => error?.Message ?? "No Error";

    protected override byte[] Numbers(ReadOnlySpan<double> values) => Width == 0 ? Block(base.Numbers(values)) : base.Numbers(values);

    protected override byte[] Block(byte[] payload) => [.. Encoding.Latin1.GetBytes($"#9{payload.Length:D9}"), .. payload];
}
