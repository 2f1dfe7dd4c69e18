using ElaaLab.Emulators.Scpi;

namespace ElaaLab.Emulators.Analysers;

/// <summary>A Keysight X-series analyser. It is big-endian, and captures one sample more than its time holds.</summary>
internal sealed class XSeries : SignalAnalyser
{
    private double time = 2e-3;
    private bool basic;

    public XSeries(Lab lab, Generator generator)
        : base(lab, generator, "Keysight Technologies,N9030B,EMULATED,A.33.03")
    {
        ByteOrderSetting();
        Setting(
            "INSTrument[:SELect]", () => basic ? "BASIC" : "SA", call => (basic, InIqMode) = (call.Word("BASIC", "SA") == "BASIC", false));
        Command("CONFigure:WAVeform", _ => (InIqMode, Triggered) = basic ? (true, false) : throw ScpiError.Conflict());
        Setting("[SENSe:]WAVeform:SRATe", () => Iq(SampleRate), call => SampleRate = Iq(call.Number(12.5, 1e10)));
        Setting("[SENSe:]WAVeform:SWEep:TIME", () => time, call => time = Iq(call.Number(1e-9, MaxSamples / SampleRate)));
        Setting("TRIGger:WAVeform[:SEQuence]:SOURce", () => Triggered ? "EXT1" : "IMM", call =>
            Triggered = call.Word("IMMediate", "EXTernal1") == "EXT1");
        Query("FETCh:WAVeform1?", _ =>
        {
            ScpiError.Stale().ThrowUnless(Memory.Length > 0);
            return Numbers([1 / SampleRate, -30, -30, Memory.Length, 3, -27, -60]);
        });
        Handle("READ:WAVeform0?", async call =>
        {
            Acquire((int)Math.Min(Math.Round(time * SampleRate), MaxSamples) + 1);
            await FinishAsync(call);
            return Pairs();
        });
    }
}
