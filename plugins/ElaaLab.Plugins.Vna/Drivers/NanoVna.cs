using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>Drives a NanoVNA through its text shell. Longer sweeps than its firmware holds are made in pieces, and averaged here.</summary>
internal sealed partial class NanoVna(Instrument instrument, VnaSetup setup, IDictionary<string, string?> found)
    : VnaDriver(instrument, setup)
{
    private const string Prompt = "ch> ";
    private const int MaxPoints = 101, FrequencyAndBothTraces = 1 | 2 | 4, WithoutDelay = 16, WithoutOffset = 32;
    private const double SlowestBandwidth = 10, FastestBandwidth = 4000, SettlingPerPoint = 2e-3;

    private string identity = "";
    private TimeSpan deadline;
    private bool printsScan = true, isDiSlord;
    private int scanMask = FrequencyAndBothTraces;

    public override VnaFamily Family => VnaFamily.Nanovna;

    protected override string Identity => identity;

    public override async Task ConfigureAsync(Action<string> log, CancellationToken cancellation)
    {
        await FindPromptAsync(cancellation);
        string[] about = await AskAsync("info", cancellation), version = await AskAsync("version", cancellation);
        identity = $"{about.FirstOrDefault(line => line.Contains("NanoVNA", StringComparison.OrdinalIgnoreCase)) ?? "NanoVNA"}, "
            + $"version {version.FirstOrDefault()}";

        double[]? ownRange = OwnRange(await AsFoundAsync("sweep", cancellation));
        await RequireReachAsync(string.Join(' ', about), ownRange?[1], cancellation);
        double? bandwidth = await SetBandwidthAsync(cancellation);
        await LeaveOutDelayAsync(log, cancellation);
        NoteSettings(bandwidth, power: null, Asked.Averages);
        deadline = Setup.Deadline(
            Math.Min(MaxPoints, Asked.Points) * ((1 / (bandwidth ?? SlowestBandwidth)) + SettlingPerPoint) / Asked.Averages);
        if (Asked.Power is not null)
        {
            Warn("A NanoVNA has no power setting in dBm, so 'power' is ignored. Set its drive with 'setup: [power 3]'.");
        }

        foreach (string command in Setup.Options.Setup)
        {
            if (await AskAsync(command, cancellation) is [var complaint, ..])
            {
                throw Instrument.Failure(
                    $"the NanoVNA refused {Instrument.Quote(command)} with {Instrument.Quote(complaint)}. Check 'setup'.");
            }
        }

        await RecordCalibrationAsync(ownRange, cancellation);
        await ReadBackAsync(async query => string.Join(' ', await AskAsync(query, cancellation)));

        // Firmware before 0.7.1 answers a scan that should print with its usage, or with nothing.
        double[] longest = Pieces().MaxBy(piece => piece.Length)!;
        printsScan = (await ScanAsync(longest, $" {scanMask}", cancellation)).Length > 1 || longest.Length == 1;
        if (!printsScan)
        {
            // Then the data is the screen's, which may be in the time domain.
            await AskAsync("transform off", cancellation);
        }

        AcceptAxis([.. (await ReadRowsAsync(cancellation)).Select(row => row[0])]);
    }

    public override async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation)
    {
        Complex[][] traces = [.. Parameters.Select(_ => new Complex[Frequencies.Count])];
        for (int pass = 0; pass < Asked.Averages; pass++)
        {
            double[][] rows = await ReadRowsAsync(cancellation);
            RequireSameAxis([.. rows.Select(row => row[0])], Frequencies);
            foreach (var (trace, column) in traces.Zip(Parameters.Select(name => name == "S11" ? 1 : 3)))
            {
                for (int k = 0; k < trace.Length; k++)
                {
                    trace[k] += new Complex(rows[k][column], rows[k][column + 1]) / Asked.Averages;
                }
            }
        }

        return new(traces);
    }

    /// <summary>Ends whatever was half typed, and drops whatever an earlier connection left unread.</summary>
    private async Task FindPromptAsync(CancellationToken cancellation)
    {
        Instrument.LineEnd = "\r";
        await Instrument.WriteLineAsync("", cancellation);
        try
        {
            await Instrument.ReadUntilAsync(Prompt, Instrument.Timeout, cancellation);
        }
        catch (DeviceException silence) when (silence.InnerException is TimeoutException)
        {
            throw Instrument.TransientFailure(
                "no NanoVNA prompt came. Check the port. A V2 or a LiteVNA needs 'dialect: litevna', or no 'dialect'.");
        }

        await Instrument.ClearAsync(cancellation);
    }

    /// <summary>DiSlord's firmware takes a divider and reports hertz. The original takes hertz and reports nothing.</summary>
    private async Task<double?> SetBandwidthAsync(CancellationToken cancellation)
    {
        double? reported = await ReportedAsync();
        isDiSlord = reported is not null;
        if (Asked.IfBandwidth is not { } wanted)
        {
            return reported;
        }

        double argument = reported is null ? Math.Round(wanted) : Math.Clamp(Math.Round(FastestBandwidth / wanted) - 1, 0, 363);
        string[] reply = await AskAsync(Invariant($"bandwidth {argument}"), cancellation);
        if (reported is not null || reply is [])
        {
            return reported is null ? argument : await ReportedAsync();
        }

        Warn($"The NanoVNA keeps its own IF bandwidth; it answered {Instrument.Quote(reply[0])}.");
        return null;

        async Task<double?> ReportedAsync() =>
            Hertz().Match(string.Concat(await AskAsync("bandwidth", cancellation))) is { Success: true } match
            ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;
    }

    private IEnumerable<double[]> Pieces() => Setup.Segments.SelectMany(segment => VnaSetup.Pieces(segment.Frequencies(), MaxPoints));

    /// <summary>One fresh sweep, as rows of frequency, S11 and S21.</summary>
    private async Task<double[][]> ReadRowsAsync(CancellationToken cancellation)
    {
        var rows = new List<double[]>();
        foreach (double[] piece in Pieces())
        {
            string[] lines = await ScanAsync(piece, printsScan ? $" {scanMask}" : "", cancellation);
            if (!printsScan && lines is [])
            {
                string[] axis = await AskAsync("frequencies", cancellation);
                string[] s11 = await AskAsync("data 0", cancellation), s21 = await AskAsync("data 1", cancellation);
                lines = [.. axis.Zip(s11, s21).Take(piece.Length).Select(row => $"{row.First} {row.Second} {row.Third}")];
            }

            rows.AddRange(NumberRows.Parse(lines, columns: 5) is { } parsed && parsed.Length == piece.Length
                ? parsed
                : throw Instrument.Unexpected(string.Join(' ', lines.Take(3)), $"{piece.Length} points"));
        }

        return [.. rows];
    }

    private async Task<string[]> ScanAsync(double[] piece, string mask, CancellationToken cancellation)
    {
        Task<string[]> scan = AskAsync(Invariant($"scan {piece[0]:F0} {piece[^1]:F0} {piece.Length}{mask}"), cancellation, deadline);
        await AwaitSweepAsync(scan, deadline);
        return await scan;
    }

    /// <summary>The lines between a command's echo and the next prompt. The echo proves that they answer this command.</summary>
    private async Task<string[]> AskAsync(string command, CancellationToken cancellation, TimeSpan? timeout = null)
    {
        await Instrument.WriteLineAsync(command, cancellation);
        string reply = await Instrument.ReadUntilAsync(Prompt, timeout ?? Instrument.Timeout, cancellation);
        if (string.IsNullOrWhiteSpace(reply))
        {
            // That was the prompt of its start-up.
            reply = await Instrument.ReadUntilAsync(Prompt, timeout ?? Instrument.Timeout, cancellation);
        }

        return reply.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is [var echo, .. var lines]
            && echo == command.Trim()
            ? lines
            : throw Instrument.Unexpected(reply, "its echo");
    }

    [GeneratedRegex(@"([1-9][0-9]{0,8}) ?Hz\)")]
    private static partial Regex Hertz();
}
