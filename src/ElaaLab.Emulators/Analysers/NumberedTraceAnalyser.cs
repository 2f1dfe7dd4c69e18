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
            (traces, selected) = ([.. traces.Concat(Enumerable.Repeat("S11", MaxTraces)).Take((int)call.Number(1, MaxTraces))], 0));
        Command("CALCulate1:PARameter#:DEFine", call => traces[Place(call)] = Definition(call));
        Command("CALCulate1:PARameter#:SELect", call => selected = Place(call));
        Setting("FORMat:DATA", () => Width switch { 0 => "ASC", 4 => "REAL32", _ => "REAL" }, call =>
            Width = call.Arguments.Length > 1
                ? throw new ScpiError(-108, "Parameter not allowed")
                : call.Word("ASCii", "REAL", "REAL32") switch { "ASC" => 0, "REAL" => 8, _ => 4 });
        Query("CALCulate1[:SELected]:DATA:SDATa?", _ => Data(traces[selected]));
        Query("SENSe1:FREQuency:DATA?", _ => Numbers(Axis));
    }

    public override IEnumerable<string> Measured => traces;

    protected override string SelectedTrace => $"{selected + 1}";

    protected virtual int MaxTraces => 16;

    protected virtual string Definition(ScpiCall call) => SParameter(call[0]);

    protected override void Preset()
    {
        base.Preset();
        (traces, selected) = (["S11"], 0);
    }

    private int Place(ScpiCall call) =>
        call.Suffix >= 1 && call.Suffix <= traces.Length ? call.Suffix - 1 : throw new ScpiError(-114, "Header suffix out of range");
}
