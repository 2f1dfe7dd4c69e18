namespace ElaaLab.Emulators.Analysers;

/// <summary>An analyser whose traces go by name.</summary>
internal abstract class NamedTraceAnalyser : NetworkAnalyser
{
    private string? selected;

    protected NamedTraceAnalyser(Lab lab, string identity)
        : base(lab, identity)
    {
        SourceSettings();
        RealFormatSetting();
        Command("CALCulate1:PARameter:SELect", call => selected = Existing(call.Quoted(0)));
        Command("CALCulate1:PARameter:DELete", call => Traces.Remove(Existing(call.Quoted(0))));
        Query("CALCulate1:DATA?", call =>
        {
            call.Word("SDATA", "SDATa");
            return Data(Traces.GetValueOrDefault(selected ?? "") ?? throw new ScpiError(-227, "CALC measurement selection set to none"));
        });

        // Their complex data comes before the trace maths and the smoothing.
        SweepGenerationSetting();
        Switch("CALCulate1:TRANsform:TIME:STATe", Scope.Trace, Distortions.Transform);
        Switch("CALCulate1:FILTer[:GATE]:TIME:STATe", Scope.Trace, Distortions.Gate);
        Switch("CALCulate1:SMOothing[:STATe]", Scope.Trace);
        Choice("CALCulate1:MATH:FUNCtion", Scope.Trace, null, "NORMal", "DIVide");
    }

    protected Dictionary<string, string> Traces { get; } = [];

    public override IEnumerable<string> Measured => Traces.Values;

    protected string Catalogue => string.Join(',', Traces.Select(trace => $"{trace.Key},{trace.Value.Replace(',', '_')}"));

    protected override string SelectedTrace => selected ?? "";

    /// <summary>The last user worked on a trace that an earlier run had left.</summary>
    public override void LeaveDirty()
    {
        Traces[selected = "elaalab_S21"] = "S21";
        base.LeaveDirty();
    }

    protected void PresetTraces(string first)
    {
        Traces.Clear();
        Traces[selected = first] = "S11";
    }

    private string Existing(string name) => Traces.ContainsKey(name) ? name : throw ScpiError.IllegalValue();
}
