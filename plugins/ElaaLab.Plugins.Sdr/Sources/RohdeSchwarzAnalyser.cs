using ElaaLab.Instruments;
using static System.FormattableString;

namespace ElaaLab.Plugins.Sdr.Sources;

/// <summary>The IQ analyser of an R&amp;S FSW or FSV. It has no setting for the byte order, which is always little-endian.</summary>
internal sealed class RohdeSchwarzAnalyser(Instrument instrument, SdrOptions options, Pilot pilot) : IqAnalyser(instrument, options, pilot)
{
    private const string PowerStatus = "STAT:QUES:POW:COND?";

    /// <summary>The bits of the power status for an overload of the RF input, the IF and the input protection.</summary>
    private const int OverloadBits = 1 | 4 | 8;

    private static readonly string[] WaysIntoIqMode = ["INST:CRE:NEW IQ,'IQ Analyzer'", "INST:SEL 'IQ Analyzer'", "TRAC:IQ ON"];

    private static readonly string[] Resets =
    [
        "SYST:SEQ OFF", // The sequencer measures the other channels in turn.
        "INP:SEL RF",
        "INP:FILT:YIG OFF", // The preselector is narrower than the IQ bandwidth.
        "TRAC:IQ:WBAN ON",
        "TRAC:IQ:WBAN:MBW MAX",
        "FREQ:OFFS 0",
        "DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS 0",
        "SENS:CORR:TRAN OFF",
        "SENS:CORR:FRES:USER:STAT OFF",
        "SENS:SWAP OFF",
        "TRAC:IQ:AVER OFF",
        "SENS:SWE:COUN 0",
        "TRAC:IQ:EGAT OFF",
    ];

    private bool reportsOverload;

    protected override double Ohms => 50;

    protected override string SampleRateQuery => "TRAC:IQ:SRAT?";

    protected override string BandwidthQuery => "TRAC:IQ:BWID?";

    protected override (string, string, string[]) Trigger => ("TRIG:SOUR IMM", "TRIG:SOUR EXT", ["TRIG:HOLD 0", "TRIG:SLOP POS"]);

    protected override (string, string)[] Recorded =>
        [("reference_level_dbm", "DISP:WIND:TRAC:Y:SCAL:RLEV?"), ("attenuation_db", "INP:ATT?"), ("preamplifier", "INP:GAIN:STAT?")];

    protected override async Task ConfigureAsync(CancellationToken cancellation)
    {
        // The channel may be left from an earlier connection, and older models have no channels. If all this fails, so will the settings.
        foreach (string command in WaysIntoIqMode)
        {
            if (await Instrument.TrySetAsync(command, cancellation))
            {
                break;
            }
        }

        await ResetAsync(Resets, cancellation);
        await Instrument.SetAsync(
            [
                "INIT:CONT OFF",
                Invariant($"FREQ:CENT {Pilot.Centre}"),
                Invariant($"TRAC:IQ:SRAT {Pilot.SampleRate}"),
                $"TRAC:IQ:RLEN {Pilot.Length}",
                .. Options.ReferenceLevel is { } level ? [Invariant($"DISP:WIND:TRAC:Y:SCAL:RLEV {level}")] : Array.Empty<string>(),
                "FORM REAL,32",
                "TRAC:IQ:DATA:FORM IQP",
            ],
            cancellation);
        reportsOverload = await Instrument.TryQueryNumbersAsync(PowerStatus, DataFormat.Ascii, cancellation) is not null;
    }

    protected override async Task<(double[] Pairs, bool Overloaded)> AcquireAsync(CancellationToken cancellation)
    {
        await Instrument.WriteLineAsync("INIT:IMM", cancellation);
        await Instrument.WaitUntilDoneAsync(Deadline, cancellation);
        double[] pairs = await Instrument.QueryNumbersAsync("TRAC:IQ:DATA:MEM?", Format, Instrument.Timeout, cancellation);
        return (pairs, reportsOverload && ((int)await Instrument.QueryNumberAsync(PowerStatus, cancellation) & OverloadBits) != 0);
    }
}
