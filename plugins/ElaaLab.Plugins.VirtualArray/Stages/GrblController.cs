using System.Diagnostics;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>GRBL's protocol. Every line that is read is first checked for a restart, an alarm or a stop, which come unasked.</summary>
internal sealed class GrblController(Instrument instrument, GrblOptions options)
{
    private const byte SoftReset = 0x18;
    private const int ReportInches = 13;

    /// <summary>GRBL asks not to be polled faster than five times a second.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private double[]? workOffset;
    private double reportUnit = 1;
    private bool booting;

    /// <summary>Its banner, up to the help.</summary>
    public string Version { get; private set; } = "";

    public bool IsFluidNc { get; private set; }

    /// <summary>Finds an axis of the scan whose limit switch is pressed where it should not be.</summary>
    public Func<GrblStatus, GrblAxis?> PressedLimit { get; set; } = _ => null;

    /// <summary>Whether it has been homed or unlocked since it started.</summary>
    public bool Unlocked { get; set; }

    /// <summary>Whether it has raised an alarm or restarted, either of which ends all motion.</summary>
    public bool Halted { get; private set; }

    /// <summary>Waits for the banner of a board that restarts when its port opens, and restarts one that does not.</summary>
    /// <param name="heedEarlierAlarm">Whether an alarm before the banner counts. It does not if a person has just started the run.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task BootAsync(bool heedEarlierAlarm, CancellationToken cancellation)
    {
        if (!await AwaitBannerAsync(options.BootTime, heedEarlierAlarm, cancellation))
        {
            await ResetAsync(heedEarlierAlarm, cancellation);
        }

        await FinishBootAsync(cancellation);
    }

    /// <summary>Ends any motion. A hold brakes gently, and a reset then drops the rest of the move. Homing heeds only the reset.</summary>
    public async Task StopAsync(bool homing, CancellationToken cancellation)
    {
        if (!homing && !Halted)
        {
            await SendAsync((byte)'!', cancellation);
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < 10 * PollInterval; await Settling.WaitAsync(PollInterval, cancellation))
            {
                await SendAsync((byte)'?', cancellation);
                if (await AwaitAsync(line => line.StartsWith('<'), PollInterval, cancellation) is { } report && !Parse(report).IsMoving)
                {
                    break;
                }
            }
        }

        if (!Halted)
        {
            await ResetAsync(heedEarlierAlarm: false, cancellation);
        }
    }

    /// <summary>Sends a line that must be accepted. A held board answers no line, so it is asked for its state meanwhile.</summary>
    public async Task RunAsync(string line, TimeSpan timeout, CancellationToken cancellation) =>
        Accept(line, await ExchangeAsync(line, new(timeout, "timeout", Polls: true), cancellation));

    public async Task HomeAsync(string command, CancellationToken cancellation) =>
        Accept(command, await ExchangeAsync(command, new(options.TravelTimeout, "travel_timeout"), cancellation));

    /// <summary>The numbered settings; none, if the controller does not list them.</summary>
    public async Task<Dictionary<int, double>> ReadSettingsAsync(CancellationToken cancellation)
    {
        var settings = new Dictionary<int, double>();
        foreach (string line in await ExchangeAsync("$$", new(options.Timeout, "timeout"), cancellation))
        {
            if (line.Split('=', ' ') is [['$', .. var key], var text, ..]
                && int.TryParse(key, CultureInfo.InvariantCulture, out int number)
                && double.TryParse(text, CultureInfo.InvariantCulture, out double value))
            {
                settings[number] = value;
            }
        }

        // The first report, which held the work offset, came before the unit was known.
        reportUnit = settings.GetValueOrDefault(ReportInches) == 1 ? 25.4 : 1;
        workOffset = workOffset?.Select(offset => offset * reportUnit).ToArray();
        return settings;
    }

    /// <summary>Whether homing sets the machine's zero, by the Z among the build's options; null if it does not say.</summary>
    public async Task<bool?> ReadOriginAtHomeAsync(CancellationToken cancellation) => IsFluidNc
        ? null
        : (await ExchangeAsync("$I", new(options.Timeout, "timeout"), cancellation))
            .Find(line => line.StartsWith("[OPT:", StringComparison.Ordinal))?.Split(',')[0].Contains('Z', StringComparison.Ordinal);

    /// <summary>Asks for reports until one satisfies <paramref name="done"/> or the time is up, and returns the last.</summary>
    public async Task<GrblStatus> PollAsync(Func<GrblStatus, bool> done, TimeSpan patience, CancellationToken cancellation)
    {
        for (var clock = Stopwatch.StartNew(); ; await Settling.WaitAsync(PollInterval, cancellation))
        {
            GrblStatus status = await ReportAsync(cancellation);
            if (done(status) || clock.Elapsed > patience)
            {
                return status;
            }
        }
    }

    public async Task<GrblStatus> ReportAsync(CancellationToken cancellation)
    {
        await SendAsync((byte)'?', cancellation);
        return Parse((await ReadThroughAsync("?", line => line.StartsWith('<'), new(options.Timeout, "timeout"), cancellation))[^1]);
    }

    /// <summary>Requires that nobody has stopped the stage. The probe's input and those of other axes mean nothing here.</summary>
    private void RefuseStop(GrblStatus status)
    {
        string? cause = status.Pins.Where(options.Heeds).Select(pin => pin switch
        {
            'R' => "its reset button is pressed",
            'E' => "its emergency stop is pressed",
            'H' => "its hold button is pressed",
            'D' => "its door is open",
            'F' => "a motor reports a fault",
            _ => null,
        }).Append(PressedLimit(status) is { } axis ? $"a limit switch of its axis {axis.Letter} is pressed" : null)
            .FirstOrDefault(found => found is not null);
        if (status.IsHeld || cause is not null)
        {
            throw Stage.Stop(options, status.IsHeld
                ? $"the stage was held at the controller ({status.State})."
                : $"GRBL says that {cause} (Pn:{status.Pins}). An input that is not wired can be listed in 'ignore_pins'.");
        }
    }

    private static bool IsBanner(string line) => line.Contains("Grbl", StringComparison.Ordinal) && line[0] is not ('[' or '$');

    /// <summary>grblHAL and FluidNC each have an alarm that says only that they wait to be homed.</summary>
    private bool IsAlarm(string line) =>
        line.StartsWith("ALARM", StringComparison.Ordinal) && (Unlocked || line != (IsFluidNc ? "ALARM:14" : "ALARM:11"));

    private DeviceException Alarm(string line)
    {
        Halted = true;
        return Stage.Stop(options, $"GRBL stopped with {Instrument.Quote(line)}" + line switch
        {
            "ALARM:1" => ": the stage hit a limit switch. Free it, and check 'min' and 'max'.",
            "ALARM:2" => ": a move exceeds its soft limits. Check 'first', 'min' and 'max'.",
            "ALARM:3" or "ALARM:6" => ": it was reset while it moved, as by a stop button.",
            "ALARM:8" => ": a switch stayed pressed in homing. Check its wiring, and the pull-off $27.",
            "ALARM:9" => ": homing found no switch. '$H' homes Z first, then X and Y, and needs a switch on each. "
                + "For a stage with fewer axes, set 'home_command', such as $HX.",
            "ALARM:10" when !IsFluidNc => ", which on grblHAL is the emergency stop.",
            _ => ".",
        });
    }

    private void Accept(string line, List<string> answer)
    {
        if (answer[^1] != "ok")
        {
            throw answer[^1] switch
            {
                "error:9" => Stage.Stop(options, "GRBL is locked by an alarm."),
                "error:5" => instrument.Failure("homing is not enabled on this GRBL ($22=0). Enable it, or set 'home: false'."),
                "error:3" when line.StartsWith("$H", StringComparison.Ordinal) => instrument.Failure(
                    $"this GRBL does not know '{line}'. Build it with HOMING_SINGLE_AXIS_COMMANDS, or with only the stage's axes in "
                    + "HOMING_CYCLE_0 and leave out 'home_command'."),
                "error:15" => instrument.Failure($"'{line}' exceeds the travel that GRBL allows. Check 'first', 'min' and 'max'."),
                var refusal => instrument.Failure($"GRBL refused '{line}' with {Instrument.Quote(refusal)}."),
            };
        }
    }

    private Task SendAsync(byte command, CancellationToken cancellation) => instrument.WriteAsync(new[] { command }, cancellation);

    private async Task ResetAsync(bool heedEarlierAlarm, CancellationToken cancellation)
    {
        await SendAsync(SoftReset, cancellation);
        if (!await AwaitBannerAsync(options.Timeout, heedEarlierAlarm, cancellation))
        {
            throw instrument.TransientFailure(
                "GRBL sent no start-up banner. Check the port, 'baud_rate' and that no stop button is pressed, or raise 'boot_time'; "
                + "some boards stay silent without 'dtr: pulse'.");
        }
    }

    private async Task<bool> AwaitBannerAsync(TimeSpan patience, bool heedAlarm, CancellationToken cancellation)
    {
        string? line = await AwaitAsync(line => IsBanner(line) || (heedAlarm && IsAlarm(line)), patience, cancellation);
        if (line is not null)
        {
            Version = IsBanner(line) ? line[line.IndexOf("Grbl", StringComparison.Ordinal)..].Split(" [")[0] : throw Alarm(line);
            IsFluidNc = line.Contains("FluidNC", StringComparison.Ordinal);
        }

        return line is not null;
    }

    /// <summary>Passes over all lines but the wanted one; null if that does not come in time.</summary>
    private async Task<string?> AwaitAsync(Func<string, bool> wanted, TimeSpan patience, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        string? line;
        do
        {
            line = await instrument.TryReadLineAsync(patience - clock.Elapsed, cancellation);
        }
        while (line is not null && !wanted(line));

        return line;
    }

    /// <summary>Messages, alarms and the answers to its start-up lines follow the banner.</summary>
    private async Task<GrblStatus> FinishBootAsync(CancellationToken cancellation)
    {
        (booting, Unlocked) = (true, false);
        GrblStatus status = await AwaitAsync(IsAlarm, PollInterval / 2, cancellation) is { } alarm
            ? throw Alarm(alarm)
            : await ReportAsync(cancellation);
        booting = false;
        return status;
    }

    /// <summary>
    /// After a start from power, a board that homes is locked and counts from zero. The reset button raises no alarm at rest, but
    /// the board keeps its count.
    /// </summary>
    private async Task<Exception> ExplainBannerAsync(CancellationToken cancellation)
    {
        Halted = true;
        return booting || (await FinishBootAsync(cancellation)) is { IsLocked: true, IsAtMachineZero: true }
            ? new StageRestartException("GRBL restarted")
            : Stage.Stop(options, "GRBL was reset, as by a stop button, or it restarted.");
    }

    private async Task<List<string>> ExchangeAsync(string line, Wait wait, CancellationToken cancellation)
    {
        await instrument.WriteLineAsync(line, cancellation);
        return await ReadThroughAsync(
            line, answer => answer == "ok" || answer.StartsWith("error", StringComparison.Ordinal), wait, cancellation);
    }

    private async Task<List<string>> ReadThroughAsync(string command, Func<string, bool> isLast, Wait wait, CancellationToken cancellation)
    {
        var lines = new List<string>();
        for (var clock = Stopwatch.StartNew(); lines is [] || !isLast(lines[^1]);)
        {
            TimeSpan left = wait.Time - clock.Elapsed;
            switch (await instrument.TryReadLineAsync(wait.Polls && left > PollInterval ? PollInterval : left, cancellation))
            {
                case null when wait.Polls && left > PollInterval:
                    await SendAsync((byte)'?', cancellation);
                    break;
                case null:
                    throw instrument.TransientFailure(
                        $"no answer to '{command}' within {Quantity.Format(wait.Time.TotalSeconds, "s")}. "
                        + $"Check the controller, or raise '{wait.Key}'.");
                case var line when IsBanner(line):
                    throw await ExplainBannerAsync(cancellation);
                case var line when IsAlarm(line):
                    throw Alarm(line);
                case ['<', ..] and var report:
                    RefuseStop(Parse(report));
                    lines.Add(report);
                    break;
                case var line:
                    lines.Add(line);
                    break;
            }
        }

        return lines;
    }

    private GrblStatus Parse(string report)
    {
        GrblStatus status = GrblStatus.Parse(report, reportUnit, workOffset) ?? throw instrument.Unexpected(report, "a report of GRBL 1.1");
        workOffset = status.WorkOffset;
        return status;
    }

    /// <summary>How long to wait for an answer, the key that sets that, and whether to ask for reports meanwhile.</summary>
    private readonly record struct Wait(TimeSpan Time, string Key, bool Polls = false);
}
