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
        Setting("[SENSe:]WAVeform:DIF:BANDwidth", () => Iq(Bandwidth), call => SampleRate = Iq(call.Number(10, MaxBandwidth)) / 0.8);
        Option("[SENSe:]FEED", "RF", "AREFerence", Silence);
        Option("[SENSe:]POWer[:RF]:MW:PATH", "MPBypass", "STD", Smoothed);
        Option("[SENSe:]POWer[:RF]:ATTenuation", "10", "30");
        Option("[SENSe:]POWer[:RF]:GAIN[:STATe]", "OFF", "ON");
        Option("[SENSe:]CORRection:SA[:RF]:GAIN", "0", "-10", Amplified);
        Option("[SENSe:]CORRection:CSET:ALL[:STATe]", "OFF", "ON", Amplified);
        Option("[SENSe:]SPECtrum", "NORMal", "INVert", samples => [.. samples.Select(Complex.Conjugate)]);
        Option("[SENSe:]WAVeform:AVERage[:STATe]", "OFF", "ON", Averaged);
        Option("[SENSe:]WAVeform:AVERage:TACount", "1", "10", Averaged);
        Option("[SENSe:]WAVeform:IFPath:AUTO", "ON", "OFF", Smoothed);
        Option("[SENSe:]WAVeform:DIF:FILTer:TYPE", "FLATtop", "GAUSsian", Smoothed);
        Option("TRIGger[:SEQuence]:EXTernal1:DELay:STATe", "OFF", "ON", Delayed);
        Option("TRIGger[:SEQuence]:EXTernal1:SLOPe", "POSitive", "NEGative", Delayed);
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
