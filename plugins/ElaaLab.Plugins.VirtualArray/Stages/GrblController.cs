using System.Diagnostics;
using System.Globalization;
using ElaaLab.Instruments;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>GRBL's protocol. Every line that is read is first checked for a restart or an alarm, which come unasked.</summary>
internal sealed class GrblController(Instrument instrument)
{
    private const byte SoftReset = 0x18;

    /// <summary>GRBL asks not to be polled faster than five times a second.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>A held board answers no line, so one that has been silent for this long is asked for its state.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1);

    private double[]? workOffset;

    public Instrument Instrument => instrument;

    /// <summary>The size of a reported unit in millimetres; 25.4 with <c>$13=1</c>.</summary>
    public double ReportUnit { get; set; } = 1;

    /// <summary>Whether a report has given work coordinates, or the offset to them. Only some reports hold the offset.</summary>
    public bool KnowsWorkOffset { get; private set; }

    /// <summary>Waits for the banner of a board that restarts when its port opens, and restarts one that does not.</summary>
    public async Task<string> BootAsync(TimeSpan bootTime, CancellationToken cancellation)
    {
        string? banner = await AwaitBannerAsync(bootTime, cancellation);
        if (banner is null)
        {
            await ResetAsync(cancellation);
            banner = await AwaitBannerAsync(instrument.Timeout, cancellation)
                ?? throw instrument.TransientFailure(
                    "GRBL sent no banner. Check the port and 'baud_rate'; some boards stay silent without 'dtr: pulse'.");
        }

        // Messages and the answers to its start-up lines follow the banner.
        for (int lines = 0; lines < 20; lines++)
        {
            if (await instrument.TryReadLineAsync(TimeSpan.FromMilliseconds(100), cancellation) is null)
            {
                break;
            }
        }

        return banner[banner.IndexOf("Grbl", StringComparison.Ordinal)..].Split(" [")[0];
    }

    public Task ResetAsync(CancellationToken cancellation) => instrument.WriteAsync(new[] { SoftReset }, cancellation);

    public Task HoldAsync(CancellationToken cancellation) => instrument.WriteAsync("!"u8.ToArray(), cancellation);

    /// <summary>Sends a line that must be accepted.</summary>
    public async Task RunAsync(string line, TimeSpan timeout, CancellationToken cancellation)
    {
        string answer = (await ExchangeAsync(line, timeout, cancellation))[^1];
        if (answer != "ok")
        {
            throw answer switch
            {
                "error:9" => Lost("GRBL is locked"),
                "error:5" => instrument.Failure("homing is not enabled on this GRBL ($22=0). Enable it, or set 'home: false'."),
                "error:15" => instrument.Failure($"'{line}' exceeds the travel that GRBL allows. Check 'first', 'min' and 'max'."),
                _ => instrument.Failure($"GRBL refused '{line}' with {Instrument.Quote(answer)}."),
            };
        }
    }

    /// <summary>The numbered settings; none, if the controller does not list them.</summary>
    public async Task<Dictionary<int, double>> ReadSettingsAsync(CancellationToken cancellation)
    {
        var settings = new Dictionary<int, double>();
        foreach (string line in await ExchangeAsync("$$", instrument.Timeout, cancellation))
        {
            if (line.Split('=', ' ') is [['$', .. var key], var text, ..]
                && int.TryParse(key, CultureInfo.InvariantCulture, out int number)
                && double.TryParse(text, CultureInfo.InvariantCulture, out double value))
            {
                settings[number] = value;
            }
        }

        return settings;
    }

    /// <summary>Asks for reports until one satisfies <paramref name="done"/> or the time is up, and returns the last.</summary>
    public async Task<GrblStatus> PollAsync(Func<GrblStatus, bool> done, TimeSpan patience, CancellationToken cancellation)
    {
        for (var clock = Stopwatch.StartNew(); ; await Settling.WaitAsync(PollInterval, cancellation))
        {
            await instrument.WriteAsync("?"u8.ToArray(), cancellation);
            GrblStatus status = Parse((await ReadThroughAsync(line => line.StartsWith('<'), instrument.Timeout, cancellation))[^1]);
            if (done(status) || clock.Elapsed > patience)
            {
                return status;
            }
        }
    }

    /// <summary>The host opens the stage again after this, and then it homes or refuses to go on.</summary>
    public DeviceException Lost(string reason) => instrument.TransientFailure($"{reason}, so the stage's position is lost.");

    /// <summary>
    /// Somebody who pressed hold or opened the door may be reaching into the rig, so the stage must not be homed by a retry.
    /// </summary>
    public void RefuseHold(GrblStatus status)
    {
        if (status.State.Split(':')[0] is "Hold" or "Door")
        {
            throw instrument.Failure($"the stage was held at the controller ({status.State}). When it is safe, run again with --resume.");
        }
    }

    private async Task<string?> AwaitBannerAsync(TimeSpan patience, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        string? line;
        do
        {
            line = await instrument.TryReadLineAsync(patience - clock.Elapsed, cancellation);
        }
        while (line is not null && !IsBanner(line));

        return line;
    }

    private static bool IsBanner(string line) => line.Contains("Grbl", StringComparison.Ordinal) && !line.StartsWith('[');

    private async Task<List<string>> ExchangeAsync(string line, TimeSpan timeout, CancellationToken cancellation)
    {
        await instrument.WriteLineAsync(line, cancellation);
        return await ReadThroughAsync(IsAnswer, timeout, cancellation, askWhenSilent: line != "$H");

        bool IsAnswer(string answer)
        {
            if (answer.StartsWith('<'))
            {
                RefuseHold(Parse(answer));
            }

            return answer == "ok" || answer.StartsWith("error", StringComparison.Ordinal);
        }
    }

    private async Task<string> ReadLineAsync(TimeSpan timeout, bool askWhenSilent, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (askWhenSilent && timeout - clock.Elapsed > Silence)
        {
            if (await instrument.TryReadLineAsync(Silence, cancellation) is { } line)
            {
                return line;
            }

            await instrument.WriteAsync("?"u8.ToArray(), cancellation);
        }

        return await instrument.ReadLineAsync(timeout - clock.Elapsed, cancellation);
    }

    private async Task<List<string>> ReadThroughAsync(
        Func<string, bool> isLast, TimeSpan timeout, CancellationToken cancellation, bool askWhenSilent = false)
    {
        var lines = new List<string>();
        for (var clock = Stopwatch.StartNew(); lines is [] || !isLast(lines[^1]);)
        {
            string line = await ReadLineAsync(lines is [] ? timeout : timeout - clock.Elapsed, askWhenSilent, cancellation);
            lines.Add(line switch
            {
                _ when IsBanner(line) => throw Lost("GRBL restarted"),
                "ALARM:3" => throw Lost("GRBL was reset during a move"),
                "ALARM:1" => throw instrument.Failure(
                    "the stage hit a limit switch (ALARM:1). Free it, check 'min' and 'max', and run again with --resume."),
                "ALARM:2" => throw instrument.Failure("a move exceeds GRBL's soft limits (ALARM:2). Check 'first', 'min' and 'max'."),
                _ when line.StartsWith("ALARM", StringComparison.Ordinal) =>
                    throw instrument.Failure(
                        $"GRBL stopped with {Instrument.Quote(line)}; from 6 up, homing failed. Check the stage and its switches."),
                _ => line,
            });
        }

        return lines;
    }

    /// <summary>Reads <c>&lt;Idle|MPos:1.000,2.000,0.000|WCO:...&gt;</c>.</summary>
    private GrblStatus Parse(string report)
    {
        string[] fields = report.Trim('<', '>').Split('|');
        workOffset = Coordinates("WCO:") ?? workOffset;
        double[]? work = Coordinates("WPos:");
        KnowsWorkOffset = (work ?? workOffset) is not null;
        work ??= Coordinates("MPos:")?.Select((machine, axis) => machine - (workOffset?.ElementAtOrDefault(axis) ?? 0)).ToArray();
        return work is not null && report.EndsWith('>')
            ? new(fields[0], work)
            : throw instrument.Unexpected(report, "a status report of GRBL 1.1");

        double[]? Coordinates(string label) =>
            fields.FirstOrDefault(field => field.StartsWith(label, StringComparison.Ordinal)) is { } found
                ? [.. found[label.Length..].Split(',').Select(Millimetres)]
                : null;

        double Millimetres(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value * ReportUnit : double.NaN;
    }
}

/// <summary>A status report.</summary>
/// <param name="State">Such as Idle, Run, Hold:0 or Alarm.</param>
/// <param name="Position">The work coordinates in millimetres.</param>
internal sealed record GrblStatus(string State, double[] Position)
{
    public bool IsMoving => State is "Run" or "Jog" or "Home" or "Hold:1";

    public double this[GrblAxis axis] => axis.Index < Position.Length ? Position[axis.Index] : double.NaN;
}
