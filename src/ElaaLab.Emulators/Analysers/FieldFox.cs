using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Analysers;

/// <summary>
/// A Keysight FieldFox, left as a spectrum analyser. It has one channel and four traces, averages whenever its count is above 1, and
/// has no switch for its RF. It takes a moment to load a mode, and knows none of that mode's commands until then.
/// </summary>
internal sealed partial class FieldFox : NumberedTraceAnalyser
{
    private const int LoadingMilliseconds = 50;

    private string mode = "SA";
    private bool continuous, perPoint;
    private Task loading = Task.CompletedTask;

    public FieldFox(Lab lab)
        : base(lab, "Keysight Technologies,N9918B,EMULATED,A.12.50")
    {
        Array.ForEach(["[SENSe:]AVERage[:STATe]", "[SENSe:]SWEep:TYPe", "FORMat:BORDer"], Forget);
        RealFormatSetting();
        PowerSetting("SOURce:POWer");
        Choice("SOURce:POWer:ALC[:MODE]", Scope.Channel, null, "HIGH", "MAN", "LOW");
        Query("[SENSe:]SWEep:MTIMe?", _ => Real(SweepTime));
        Setting("[SENSe:]AVERage:MODE", () => perPoint ? "POIN" : "SWE", call => perPoint = call.Word("SWEep", "POINt") == "POIN");
        Setting("INSTrument[:SELect]", () => $"\"{mode}\"", call =>
        {
            string wanted = call.Quoted(0) is "NA" or "SA" or "CAT" ? call.Quoted(0) : throw ScpiError.IllegalValue();
            (loading, mode) = (wanted == mode ? loading : Task.Delay(LoadingMilliseconds), wanted);
        });
        Setting("INITiate:CONTinuous", () => continuous ? "1" : "0", call => continuous = call.Flag());
        Command("INITiate[:IMMediate]", _ =>
        {
            // While it sweeps freely, a trigger is ignored without a word.
            if (!continuous)
            {
                Trigger(perPoint ? AverageCount : 1, sourceOn: true, withOtherChannel: false);
            }
        });

        const string Trace = "CALCulate[:SELected]";
        Switch($"{Trace}:TRANsform:TIME:STATe", Scope.Trace, Distortions.Transform);
        Switch($"{Trace}:FILTer[:GATE]:TIME:STATe", Scope.Trace, Distortions.Gate);
        Offset($"{Trace}:CORRection:EDELay:TIME", Scope.Trace, "5E-09", Distortions.Delay);
        Offset($"{Trace}:OFFSet:PHASe", Scope.Trace, "30", Distortions.Phase);
        Offset($"{Trace}:OFFSet:MAGNitude", Scope.Trace, "10", Distortions.Magnitude);
        Offset($"{Trace}:OFFSet:SLOPe", Scope.Trace, "2", Distortions.Slope);
        Switch($"{Trace}:SMOothing[:STATe]", Scope.Trace, Distortions.Smooth);
        Choice($"{Trace}:MATH:FUNCtion", Scope.Trace, Distortions.Divide, "NORMal", "DIVide");
        Choice($"{Trace}:CONVersion:FUNCtion", Scope.Trace, Distortions.Convert, "OFF", "ZAUTo");
        Switch("[SENSe:]CORRection:EXTension[:STATe]", Scope.Calibration, Distortions.Divide);
        Preset();
    }

    public override string TriggerMode => continuous ? "CONT" : "HOLD";

    protected override bool Averaging => AverageCount > 1;

    protected override int MaxTraces => 4;

    /// <summary>Its sweep is always linear.</summary>
    public override void LeaveDirty()
    {
        base.LeaveDirty();
        SweepType = "LIN";
    }

    protected override void Preset()
    {
        base.Preset();
        (continuous, perPoint) = (true, false);
    }

    protected override bool Accepts(string header) =>
        InAnyMode().IsMatch(header) || (mode == "NA" && loading.IsCompleted && !ChannelSuffix().IsMatch(header));

    protected override async Task FinishAsync(ScpiCall call)
    {
        await loading;
        await base.FinishAsync(call);
    }

    [GeneratedRegex(@"^(\*|SYST|INST)", RegexOptions.IgnoreCase)]
    private static partial Regex InAnyMode();

    [GeneratedRegex("^[A-Z]+[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelSuffix();
}
