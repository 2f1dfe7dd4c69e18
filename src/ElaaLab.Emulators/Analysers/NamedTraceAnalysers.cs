using ElaaLab.Emulators.Scpi;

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
        Command("CALCulate1:PARameter:SELect", call => selected = Traces.ContainsKey(call.Quoted(0)) ? call.Quoted(0) : throw ScpiError.IllegalValue());
        Command("CALCulate1:PARameter:DELete", call => _ = Traces.Remove(call.Quoted(0)) ? 0 : throw ScpiError.IllegalValue());
        Query("CALCulate1:DATA?", call => call.Word("SDATA", "SDATa") is var _ && Traces.TryGetValue(selected ?? "", out string? parameter)
            ? Data(parameter)
            : throw new ScpiError(-227, "CALC measurement selection set to none"));
    }

    protected Dictionary<string, string> Traces { get; } = [];

    protected override IEnumerable<string> Measured => Traces.Values;

    protected string Catalogue => string.Join(',', Traces.Select(trace => $"{trace.Key},{trace.Value}"));

    protected void PresetTraces(string first)
    {
        Traces.Clear();
        Traces[selected = first] = "S11";
    }
}

/// <summary>A Keysight PNA-X. It is big-endian, signs its integers, and refuses a trace name that exists.</summary>
internal sealed class Pna : NamedTraceAnalyser
{
    private int groupCount;
    private string triggerSource = "";

    public Pna(Lab lab)
        : base(lab, "Keysight Technologies,N5245B,EMULATED,A.17.20.07")
    {
        Command("CALCulate1:PARameter[:DEFine]:EXTended", call =>
            _ = Traces.TryAdd(call.Quoted(0), Parameter(call.Arguments.Length > 2 ? "" : call[1].Trim('\'', '"'), "A2/B2,1", "A1/B1,2")) ? 0 : throw new ScpiError(110, "Duplicate measurement name"));
        Query("CALCulate1:PARameter:CATalog[:EXTended]?", _ => $"\"{Catalogue}\"");
        Setting("TRIGger[:SEQuence]:SOURce", () => triggerSource, call => triggerSource = call.Word("IMMediate", "MANual", "EXTernal"));
        Setting("[SENSe1:]SWEep:GROups:COUNt", () => Integer(groupCount), call => groupCount = (int)call.Number(1, 2e6));
        Setting("[SENSe1:]SWEep:MODE", () => IsBusy ? "SING" : "HOLD", call =>
        {
            if (call.Word("HOLD", "CONTinuous", "SINGle", "GROups") is ("SING" or "GRO") and var mode && triggerSource == "IMM")
            {
                Trigger(mode == "GRO" ? groupCount : 1, RfIsOn);
            }
        });
        Query("CALCulate1:X[:VALues]?", _ => Numbers(Axis));
        Query("[SENSe1:]X[:VALues]?", _ => Numbers(Axis));
        Preset();
    }

    protected override void Preset()
    {
        base.Preset();
        PresetTraces("CH1_S11_1");
        (LittleEndian, groupCount, triggerSource) = (false, 1, "IMM");
    }

    protected override string Integer(int value) => (value < 0 ? "" : "+") + base.Integer(value);
}

/// <summary>An R&amp;S ZNB. It is little-endian, and takes a trigger only when it is not running freely.</summary>
internal sealed class Znb : NamedTraceAnalyser
{
    private int sweepCount;
    private bool continuous;

    public Znb(Lab lab)
        : base(lab, "Rohde-Schwarz,ZNB40-2Port,EMULATED,3.45")
    {
        Command("CALCulate1:PARameter:SDEFine", call => Traces[call.Quoted(0)] = Parameter(call.Quoted(1), "A2D1/B2D1", "A1D2/B1D2"));
        Query("CALCulate1:PARameter:CATalog?", _ => $"'{Catalogue}'");
        Setting("INITiate1:CONTinuous", () => continuous ? "1" : "0", call => continuous = call.Flag());
        Setting("[SENSe1:]SWEep:COUNt", () => Integer(sweepCount), call => sweepCount = (int)call.Number(1, 100_000));
        Command("INITiate1[:IMMediate]", _ => Trigger(continuous ? throw new ScpiError(-213, "Init ignored") : sweepCount, RfIsOn));
        Query("CALCulate1:DATA:STIMulus?", _ => Numbers(Axis));
        Preset();
    }

    protected override void Preset()
    {
        base.Preset();
        PresetTraces("Trc1");
        (LittleEndian, sweepCount, continuous) = (true, 1, true);
    }
}
