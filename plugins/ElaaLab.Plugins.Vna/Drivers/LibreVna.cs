using System.Numerics;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>Drives a LibreVNA through its GUI's server, which has no error queue and no binary format.</summary>
internal sealed partial class LibreVna(Instrument instrument, VnaSetup setup, string identity, IDictionary<string, string?> found)
    : VnaDriver(instrument, setup)
{
    /// <summary>The bits of the event status register for query, device, execution and command errors.</summary>
    private const int ErrorBits = 4 | 8 | 16 | 32;

    /// <summary>Beside its IF filter, the synthesisers settle at each point.</summary>
    private const double SettlingPerPoint = 1e-3;

    private const string Run = ":VNA:ACQ:RUN", Stop = ":VNA:ACQ:STOP", SingleMode = ":VNA:ACQ:SINGLE", SingleSweep = $"{SingleMode} TRUE";
    private const string Overload = ":DEV:STA:ADCOVER?";

    private static readonly Setting Deembedding = new("de-embedding", ":VNA:TRAC:DEEMB:ACT", "FALSE");

    private readonly List<string> traceNames = [];
    private readonly Dictionary<SweepSegment, double[]> axes = [];
    private string trigger = Run;
    private TimeSpan deadline;
    private bool reportsOverload;

    public override VnaFamily Family => VnaFamily.Librevna;

    protected override string Identity => identity;

    public override async Task ConfigureAsync(Action<string> log, CancellationToken cancellation)
    {
        RequireVersion();
        await ConnectAsync(cancellation);
        await SetAsync([":DEV:MODE VNA"], cancellation);
        found.TryAdd(SingleMode, await TryQueryAsync($"{SingleMode}?", cancellation));
        Instrument.BeforeClosing(StopAsync, log);
        await MakeTracesAsync(cancellation);
        await TrySetAsync(":VNA:SWEEPTYPE LIN", cancellation);
        await SetAsync(Settings().OfType<string>(), cancellation);

        // From 1.6.2 on, a sweep runs for one point after *OPC? has answered, and until then SINGLE TRUE is ignored.
        // RUN always starts afresh. Where it is unknown, SINGLE TRUE does.
        trigger = await TrySetAsync(Run, cancellation) ? Run : SingleSweep;
        double bandwidth = await Instrument.QueryNumberAsync(":VNA:ACQ:IFBW?", cancellation);
        double power = await Instrument.QueryNumberAsync(":VNA:STIM:LVL?", cancellation);
        NoteSettings(bandwidth, power, averages: await Instrument.QueryNumberAsync(":VNA:ACQ:AVG?", cancellation));
        deadline = Setup.Deadline(Asked.Points * ((1 / Math.Max(1, bandwidth)) + SettlingPerPoint));
        await ReadBackAsync(query => Instrument.QueryAsync(query, cancellation));

        // Its frequencies come only with a trace.
        foreach (SweepSegment segment in Setup.Segments)
        {
            await SweepAsync(segment, cancellation);
            axes[segment] = (await ReadTraceAsync(traceNames[0], cancellation)).Axis;
        }

        AcceptAxis([.. Setup.Segments.SelectMany(segment => axes[segment])]);
        await RecordStateAsync(cancellation);
    }

    /// <summary>It has no table of segments, so they are set and swept one by one.</summary>
    public override Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) =>
        JoinAsync(Setup.Segments, segment => MeasureAsync(segment, cancellation));

    private static string[] Range(SweepSegment segment) =>
    [
        Invariant($":VNA:FREQ:START {segment.Start:F0}"),
        Invariant($":VNA:FREQ:STOP {segment.Stop:F0}"),
        $":VNA:ACQ:POINTS {segment.Points}",
    ];

    private async Task<Sweep> MeasureAsync(SweepSegment segment, CancellationToken cancellation)
    {
        await SweepAsync(segment, cancellation);
        var traces = new List<Complex[]>();
        foreach (string name in traceNames)
        {
            var (axis, values) = await ReadTraceAsync(name, cancellation);
            RequireSameAxis(axis, axes[segment]);
            traces.Add(values);
        }

        bool overloaded = reportsOverload && await Instrument.QueryAsync(Overload, cancellation) == "TRUE";
        return await HasErrorAsync(cancellation)
            ? throw Instrument.TransientFailure("LibreVNA reports an error during the sweep.")
            : new(traces) { Overloaded = overloaded };
    }

    /// <summary>Before 1.6 nothing tells when a sweep has begun, so the last element's data could pass for this one's.</summary>
    private void RequireVersion()
    {
        if (Version.TryParse(VersionNumber().Match(identity.Split(',')[^1]).Value, out Version? version) && version < new Version(1, 6))
        {
            throw Instrument.Failure(
                $"LibreVNA-GUI {version} does not show whether a sweep is new. Update it to version 1.6 or later.");
        }
    }

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        if (!await IsConnectedAsync())
        {
            await Instrument.WriteLineAsync(":DEV:CONN", cancellation);
            if (!await IsConnectedAsync())
            {
                throw Instrument.TransientFailure("LibreVNA-GUI finds no analyser. Check its USB cable.");
            }
        }

        await HasErrorAsync(cancellation); // Reading the register clears it.

        async Task<bool> IsConnectedAsync() =>
            !(await Instrument.QueryAsync(":DEV:CONN?", cancellation)).Equals("Not connected", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A trace's name says nothing of what it measures, and it may be paused or hold maths. A new one is plain.</summary>
    private async Task MakeTracesAsync(CancellationToken cancellation)
    {
        foreach (string parameter in Parameters)
        {
            string name = $"elaalab_{parameter}";
            await TrySetAsync($":VNA:TRAC:DEL {name}", cancellation);
            if (await TrySetAsync($":VNA:TRAC:NEW {name}", cancellation))
            {
                await SetAsync([$":VNA:TRAC:PARAM {name} {parameter}"], cancellation);
            }
            else
            {
                name = parameter;
                Warn($"LibreVNA refused a new trace, so its trace named {name} is read. Check that it measures that.");
            }

            traceNames.Add(name);
            await TrySetAsync($":VNA:TRAC:RESUME {name}", cancellation);
            await TrySetAsync($":VNA:TRAC:TYPE {name} OVERWRITE", cancellation);
        }
    }

    private async Task RecordStateAsync(CancellationToken cancellation)
    {
        Record(
            Dialect.Correction,
            await TryQueryAsync(":VNA:CAL:ACTIVE?", cancellation),
            Setup.Sets("VNA:CAL:ACT") ? null : "If it is not yours, disable the calibration in LibreVNA-GUI.");
        foreach (string name in traceNames)
        {
            Record(
                Deembedding,
                await TryQueryAsync($"{Deembedding.Header}? {name}", cancellation),
                Setup.Sets(Deembedding.Header[1..]) ? null : "If it is not yours, disable it in LibreVNA-GUI.");
        }

        reportsOverload = await TryQueryAsync(Overload, cancellation) is not null;
    }

    private string?[] Settings() =>
    [
        ":VNA:SWEEP FREQUENCY",
        .. Range(Setup.Segments[0]),
        $":VNA:ACQ:AVG {Asked.Averages}",
        Asked.IfBandwidth is { } bandwidth ? Invariant($":VNA:ACQ:IFBW {bandwidth:F0}") : null,
        Asked.Power is { } power ? Invariant($":VNA:STIM:LVL {power}") : null,
        SingleSweep,
        .. Setup.Options.Setup,
    ];

    private async Task SweepAsync(SweepSegment segment, CancellationToken cancellation)
    {
        await SetAsync(Setup.Segments.Count > 1 ? Range(segment) : [], cancellation);
        await Instrument.WriteLineAsync(trigger, cancellation);
        await AwaitSweepAsync(Instrument.WaitUntilDoneAsync(deadline, cancellation), deadline);
    }

    /// <summary>Reads <c>[hz,re,im],[hz,re,im],...</c>.</summary>
    private async Task<(double[] Axis, Complex[] Values)> ReadTraceAsync(string name, CancellationToken cancellation)
    {
        string reply = await Instrument.QueryAsync($":VNA:TRAC:DATA? {name}", cancellation);
        return reply.EndsWith(']') && NumberRows.Parse(reply.Split(']', StringSplitOptions.RemoveEmptyEntries), columns: 3) is { } rows
            ? ([.. rows.Select(row => row[0])], [.. rows.Select(row => new Complex(row[1], row[2]))])
            : throw Instrument.Unexpected(reply, "a trace");
    }

    private async Task<bool> HasErrorAsync(CancellationToken cancellation) =>
        ((int)await Instrument.QueryNumberAsync("*ESR?", cancellation) & ErrorBits) != 0;

    private async Task<bool> TrySetAsync(string command, CancellationToken cancellation)
    {
        await Instrument.WriteLineAsync(command, cancellation);
        return !await HasErrorAsync(cancellation);
    }

    private async Task SetAsync(IEnumerable<string> commands, CancellationToken cancellation)
    {
        foreach (string command in commands)
        {
            if (!await TrySetAsync(command, cancellation))
            {
                throw Instrument.Failure($"LibreVNA refused {Instrument.Quote(command)}. Check that setting.");
            }
        }
    }

    private Task<string?> TryQueryAsync(string query, CancellationToken cancellation) =>
        Instrument.TryQueryAsync(query, () => HasErrorAsync(cancellation), cancellation);

    /// <summary>Its source is off only while it is stopped, so it stays stopped, in the mode that it was found in.</summary>
    private async Task StopAsync(CancellationToken cancellation)
    {
        if (await TrySetAsync(Stop, cancellation) && found[SingleMode] == "FALSE")
        {
            await SetAsync([$"{SingleMode} FALSE", Stop], cancellation);
        }
    }

    [GeneratedRegex(@"[0-9]{1,4}\.[0-9]{1,4}(\.[0-9]{1,4})?")]
    private static partial Regex VersionNumber();
}
