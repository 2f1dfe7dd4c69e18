using ElaaLab.Instruments;
using ElaaLab.Plugins.Sdr.Sounding;
using static System.FormattableString;

namespace ElaaLab.Plugins.Sdr.Sources;

/// <summary>The IQ waveform measurement of a Keysight X-series analyser.</summary>
internal sealed class KeysightAnalyser(Instrument instrument, SdrOptions options, Pilot pilot) : IqAnalyser(instrument, options, pilot)
{
    private bool periodChecked;

    protected override double Ohms => 100;

    protected override string SampleRateQuery => "WAV:SRAT?";

    protected override async Task ConfigureAsync(CancellationToken cancellation)
    {
        // Loading the mode can take far longer than any other command.
        await Instrument.WriteLineAsync("INST:SEL BASIC", cancellation);
        await Instrument.WaitUntilDoneAsync(Instrument.Timeout + TimeSpan.FromSeconds(30), cancellation);
        await Instrument.SetAsync(
            [
                "CONF:WAV",
                "INIT:CONT OFF",
                Invariant($"FREQ:CENT {Pilot.Centre}"),
                Invariant($"WAV:SRAT {Pilot.SampleRate}"),
                Invariant($"WAV:SWE:TIME {Pilot.Length / Pilot.SampleRate}"),
                "FORM:DATA REAL,32",
                "FORM:BORD SWAP",
            ],
            cancellation);
        await SetTriggerAsync(external: "TRIG:WAV:SOUR EXT1", free: "TRIG:WAV:SOUR IMM", cancellation);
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
