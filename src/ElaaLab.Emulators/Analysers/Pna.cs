using ElaaLab.Emulators.Scpi;

namespace ElaaLab.Emulators.Analysers;

/// <summary>A Keysight PNA-X. It is big-endian, signs its integers, and refuses a trace name that exists.</summary>
internal sealed class Pna : NamedTraceAnalyser
{
    private int groupCount;
    private string triggerSource = "";

    public Pna(Lab lab)
        : base(lab, "Keysight Technologies,N5245B,EMULATED,A.17.20.07")
    {
        Command("CALCulate1:PARameter[:DEFine]:EXTended", call =>
        {
            string parameter = Parameter(call.Arguments.Length > 2 ? "" : call[1].Trim('\'', '"'), "A2/B2,1", "A1/B1,2");
            new ScpiError(110, "Duplicate measurement name").ThrowUnless(Traces.TryAdd(call.Quoted(0), parameter));
        });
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
