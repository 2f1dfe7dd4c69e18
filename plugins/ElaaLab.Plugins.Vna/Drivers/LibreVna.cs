using System.Numerics;
using System.Text.RegularExpressions;
using ElaaLab.Instruments;
using static System.FormattableString;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>Drives a LibreVNA through its GUI's server, which has no error queue and no binary format.</summary>
internal sealed partial class LibreVna(Instrument instrument, VnaSetup setup, string identity) : VnaDriver(instrument, setup)
{
    /// <summary>The bits of the event status register for query, device, execution and command errors.</summary>
    private const int ErrorBits = 4 | 8 | 16 | 32;

    /// <summary>Beside its IF filter, the synthesisers settle at each point.</summary>
    private const double SettlingPerPoint = 1e-3;

    private TimeSpan deadline;
    private bool sweeping;

    protected override string Identity => identity;

    public override async Task ConfigureAsync(Action<string> log, CancellationToken cancellation)
    {
        RequireOnly("S11", "S21", "S12", "S22");
        RequireVersion();
        await ConnectAsync(cancellation);
        Instrument.BeforeClosing(StopAsync, log);
        foreach (string command in Settings().OfType<string>())
        {
            await Instrument.WriteLineAsync(command, cancellation);
            if (await HasErrorAsync(cancellation))
            {
                throw Instrument.Failure($"LibreVNA refused {Instrument.Quote(command)}. Check that setting.");
            }
        }

        double bandwidth = await Instrument.QueryNumberAsync(":VNA:ACQ:IFBW?", cancellation);
        double power = await Instrument.QueryNumberAsync(":VNA:STIM:LVL?", cancellation);
        NoteSettings(bandwidth, power, averages: await Instrument.QueryNumberAsync(":VNA:ACQ:AVG?", cancellation));
        deadline = Setup.Deadline(Asked.Points * ((1 / Math.Max(1, bandwidth)) + SettlingPerPoint));
        await ReadBackAsync(query => Instrument.QueryAsync(query, cancellation));

        // Its frequencies come only with a trace.
        await TriggerAsync(cancellation);
        AcceptAxis((await ReadTraceAsync(Parameters[0], cancellation)).Axis);
    }

    public override async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation)
    {
        await TriggerAsync(cancellation);
        var traces = new List<Complex[]>();
        foreach (string parameter in Parameters)
        {
            var (axis, values) = await ReadTraceAsync(parameter, cancellation);
            RequireSameAxis(axis);
            traces.Add(values);
        }

        return await HasErrorAsync(cancellation)
            ? throw Instrument.TransientFailure("LibreVNA reports an error during the sweep.")
            : new(traces);
    }

    /// <summary>Before 1.6 nothing tells when a sweep has begun, so the last element's data could pass for this one's.</summary>
    private void RequireVersion()
    {
        if (Version.TryParse(VersionNumber().Match(identity.Split(',')[^1]).Value, out Version? version) && version < new Version(1, 6))
        {
            throw Instrument.Failure(
                $"LibreVNA-GUI {version} cannot tell a fresh sweep from an old one. Update it to version 1.6 or later.");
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

    private string?[] Settings() =>
    [
        ":DEV:MODE VNA",
        ":VNA:SWEEP FREQUENCY",
        Invariant($":VNA:FREQ:START {Asked.Start:F0}"),
        Invariant($":VNA:FREQ:STOP {Asked.Stop:F0}"),
        $":VNA:ACQ:POINTS {Asked.Points}",
        $":VNA:ACQ:AVG {Asked.Averages}",
        Asked.IfBandwidth is { } bandwidth ? Invariant($":VNA:ACQ:IFBW {bandwidth:F0}") : null,
        Asked.Power is { } power ? Invariant($":VNA:STIM:LVL {power}") : null,
        .. Setup.Options.Setup,
    ];

    private async Task TriggerAsync(CancellationToken cancellation)
    {
        sweeping = true;
        await Instrument.WriteLineAsync(":VNA:ACQ:SINGLE TRUE", cancellation);
        await Instrument.WaitUntilDoneAsync(deadline, cancellation);
        sweeping = false;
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

    /// <summary>After a single sweep it stops by itself.</summary>
    private async Task StopAsync(CancellationToken cancellation)
    {
        if (sweeping)
        {
            await Instrument.WriteLineAsync(":VNA:ACQ:STOP", cancellation);
            await HasErrorAsync(cancellation);
        }
    }

    [GeneratedRegex(@"[0-9]{1,4}\.[0-9]{1,4}(\.[0-9]{1,4})?")]
    private static partial Regex VersionNumber();
}
