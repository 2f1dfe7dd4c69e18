using ElaaLab.Emulators.Scpi;

namespace ElaaLab.Emulators.Analysers;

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
        Command("INITiate1[:IMMediate]", _ =>
        {
            new ScpiError(-213, "Init ignored").ThrowUnless(!continuous);
            Trigger(sweepCount, RfIsOn);
        });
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
