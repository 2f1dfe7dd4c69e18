using ElaaLab.Instruments;
using static System.FormattableString;

namespace ElaaLab.Plugins.Sdr.Sources;

/// <summary>The IQ waveform measurement of a Keysight X-series analyser.</summary>
internal sealed class KeysightAnalyser(Instrument instrument, SdrOptions options, Pilot pilot) : IqAnalyser(instrument, options, pilot)
{
    private static readonly string[] Resets =
    [
        "FEED RF",
        "POW:MW:PATH MPB", // The preselector is narrower than the IQ bandwidth.
        "FREQ:OFFS 0",
        "CORR:SA:GAIN 0",
        "CORR:CSET:ALL OFF",
        "SPEC NORM",
        "WAV:AVER OFF",
        "WAV:AVER:TAC 1",
        "WAV:IFP:AUTO ON",
        "WAV:DIF:FILT:TYPE FLAT",
    ];

    private bool periodChecked;

    protected override double Ohms => 100;

    protected override string SampleRateQuery => "WAV:SRAT?";

    protected override string BandwidthQuery => "WAV:DIF:BAND?";

    protected override (string, string, string[]) Trigger =>
        ("TRIG:WAV:SOUR IMM", "TRIG:WAV:SOUR EXT1", ["TRIG:EXT1:DEL:STAT OFF", "TRIG:EXT1:SLOP POS"]);

    protected override (string, string)[] Recorded => [("attenuation_db", "POW:ATT?"), ("preamplifier", "POW:GAIN?")];

    protected override async Task ConfigureAsync(CancellationToken cancellation)
    {
        // Loading the mode can take far longer than any other command.
        await Instrument.WriteLineAsync("INST:SEL BASIC", cancellation);
        await Instrument.WaitUntilDoneAsync(Instrument.Timeout + TimeSpan.FromSeconds(30), cancellation);
        await Instrument.SetAsync(["CONF:WAV", "INIT:CONT OFF"], cancellation);

        // The filter and its bandwidth change the sample rate, so they come first.
        await ResetAsync([.. Resets, Invariant($"WAV:DIF:BAND {UsableShare * Pilot.SampleRate}")], cancellation);
        await Instrument.SetAsync(
            [
                Invariant($"FREQ:CENT {Pilot.Centre}"),
                Invariant($"WAV:SRAT {Pilot.SampleRate}"),
                Invariant($"WAV:SWE:TIME {Pilot.Length / Pilot.SampleRate}"),
                "FORM:DATA REAL,32",
                "FORM:BORD SWAP",
            ],
            cancellation);
    }

    protected override async Task<(double[] Pairs, bool Overloaded)> AcquireAsync(CancellationToken cancellation)
    {
        double[] pairs = await Instrument.QueryNumbersAsync("READ:WAV0?", Format, Deadline, cancellation);
        if (!periodChecked)
        {
            // Only a capture tells the rate that the hardware really used.
            RequireSampleRate(
                1 / (await Instrument.QueryNumbersAsync("FETC:WAV1?", Format, Instrument.Timeout, cancellation)).FirstOrDefault());
            periodChecked = true;
        }

        return (pairs, false);
    }
}
