using System.Text;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Scpi;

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
            Trigger(Averaging && perPoint ? AverageCount : 1, sourceOn: true);
        });
        Preset();
    }

    public override Task GreetAsync(Wire wire, CancellationToken cancellation) => wire.WriteAsync("100 Connection accepted ", cancellation);

    protected override void Preset()
    {
        base.Preset();
        (LittleEndian, hold, perPoint) = (true, "CONT", false);
    }

    protected override string Describe(ScpiError? error) => error?.Message ?? "No Error";

    protected override byte[] Numbers(ReadOnlySpan<double> values) => Width == 0 ? Block(base.Numbers(values)) : base.Numbers(values);

    protected override byte[] Block(byte[] payload) => [.. Encoding.Latin1.GetBytes($"#9{payload.Length:D9}"), .. payload];
}
