using System.Diagnostics;
using static System.FormattableString;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>Moves a chain of Zaber devices from element to element.</summary>
internal sealed class ZaberStage(Instrument instrument, StageOptions options, DeviceContext context, ZaberAxis[] axes)
    : Stage(instrument, options, context)
{
    /// <summary>
    /// A device with an encoder may settle a few microsteps off; a micrometre or a microradian means nothing at any wavelength here.
    /// </summary>
    private const double Tolerance = 1e-6;

    private const string Home = "home";

    private readonly StageOptions options = options;

    /// <summary>The axes that this connection has homed or sent to an element. The others may show flags from before it.</summary>
    private readonly HashSet<ZaberAxis> moved = [];
    private ArrayElement? selected;
    private bool moving;

    protected override async Task ConnectAsync(CancellationToken cancellation)
    {
        // Replies come in order, so once one has come and the line is silent, none of an earlier connection's is left.
        await Instrument.QueryAsync($"/{axes[0].Device} {axes[0].Number}", cancellation);
        await Instrument.ClearAsync(cancellation);
        Instrument.BeforeClosing(StopAsync, Context.Warn);

        var settings = new Dictionary<string, string>();
        foreach (ZaberAxis axis in axes)
        {
            long? min = (await AskAsync(axis, "get limit.min", cancellation)).Number;
            long? max = (await RunAsync(axis, "get limit.max", cancellation)).Number;
            axis.Path.Within(((min ?? 0) - 0.499) * axis.Microstep, (max + 0.499) * axis.Microstep, "the device's own limits");
            settings[$"{axis.Path.Key}_limits"] = Invariant($"{min ?? 0} to {max}");
            settings[$"{axis.Path.Key}_microstep"] = Invariant($"{axis.Microstep}");
            await PrepareAsync(axis, cancellation);
        }

        Info = new($"Zaber {string.Join(", ", axes.Select(axis => $"device {axis.Device} axis {axis.Number}"))}") { Settings = settings };
    }

    protected override async Task FindPositionAsync(CancellationToken cancellation)
    {
        foreach (ZaberAxis axis in options.Home ? axes : [])
        {
            await TravelAsync([axis], _ => Home, cancellation);
        }
    }

    protected override async Task MoveAsync(ArrayElement element, CancellationToken cancellation)
    {
        await TravelAsync(axes, axis => Invariant($"move abs {axis.Target(element)}"), cancellation);
        selected = element;
    }

    protected override async Task CheckAsync(CancellationToken cancellation)
    {
        // Every axis is asked before a restart is believed, since another may have been stopped.
        string? restart = null;
        foreach (ZaberAxis axis in axes)
        {
            ZaberReply reply = await RunAsync(axis, "get pos", cancellation);
            if (await UnreferencedAsync(axis, reply, cancellation) is { } lost)
            {
                restart = lost;
            }
            else if (selected is { } element
                && !(reply.Idle && Math.Abs(((double?)reply.Number ?? double.NaN) - axis.Target(element)) * axis.Microstep <= Tolerance))
            {
                string state = $"{(reply.Idle ? "" : "moving, ")}at microstep {Instrument.Quote(reply.Data)}";
                throw Stop(
                    options, Invariant($"axis '{axis.Path.Key}' is {state}, not {axis.Target(element)} for element {element.Number}."));
            }
        }

        if (restart is not null)
        {
            throw new StageRestartException(restart);
        }
    }

    /// <summary>Clears the flags that a person has had the chance to see, and requires that none is left which forbids a move.</summary>
    private async Task PrepareAsync(ZaberAxis axis, CancellationToken cancellation)
    {
        await AwaitRestAsync(async () => (await RunAsync(axis, "", cancellation)).Idle ? null : (axis.Path, "its last move"), cancellation);
        string[] flags = await FlagsAsync(axis, await RunAsync(axis, "", cancellation), cancellation);
        if (!options.Home && flags.FirstOrDefault(ZaberFlags.NeedsHoming) is { } lost)
        {
            throw Stop(options, $"axis '{axis.Path.Key}' does not know its position (warning {lost}). Home it, or set 'home: true'.");
        }

        if (!Reopened && flags.Any(flag => ZaberFlags.Stop(flag) is not null))
        {
            await AskAsync(axis, "warnings clear", cancellation);
        }

        await UnreferencedAsync(axis, await RunAsync(axis, "", cancellation), cancellation);
    }

    private async Task TravelAsync(ZaberAxis[] some, Func<ZaberAxis, string> command, CancellationToken cancellation)
    {
        moving = true;
        foreach (ZaberAxis axis in some)
        {
            await RunAsync(axis, command(axis), cancellation);
        }

        await AwaitRestAsync(
            async () => await PollAsync(some, command(some[0]) == Home, cancellation) is { } busy
                ? (busy.Path, $"'{command(busy)}'")
                : null,
            cancellation);
        moving = false;
    }

    /// <summary>Asks every axis, since a stop of any must end the motion of all. Gives one of those sent that still moves.</summary>
    private async Task<ZaberAxis?> PollAsync(ZaberAxis[] sent, bool homing, CancellationToken cancellation)
    {
        ZaberAxis? busy = null;
        string? restart = null;
        foreach (ZaberAxis axis in axes)
        {
            ZaberReply status = await RunAsync(axis, "", cancellation);
            if (sent.Contains(axis))
            {
                busy ??= status.Idle ? null : axis;
                moved.UnionWith(status.Idle || !homing ? [axis] : []);
            }

            if (await UnreferencedAsync(axis, status, cancellation) is { } lost && moved.Contains(axis))
            {
                // Homing that was cut short leaves the same flag as a restart.
                restart = homing && sent.Contains(axis) ? throw Stop(options, $"{lost} after homing.") : lost;
            }
        }

        return restart is null ? busy : throw new StageRestartException(restart);
    }

    /// <summary>A reply shows only the gravest flag, so a hot device would hide that it has been displaced or has restarted.</summary>
    private async Task<string[]> FlagsAsync(ZaberAxis axis, ZaberReply reply, CancellationToken cancellation) => reply.Warning is "--"
        ? []
        : [reply.Warning, .. await AskAsync(axis, "warnings", cancellation) is { Accepted: true } all ? all.Data.Split(' ')[1..] : []];

    /// <summary>Stops the run or warns, as the axis's flags demand. Says so if the axis has no reference, and is otherwise null.</summary>
    private async Task<string?> UnreferencedAsync(ZaberAxis axis, ZaberReply reply, CancellationToken cancellation)
    {
        string[] flags = await FlagsAsync(axis, reply, cancellation);
        foreach (string flag in flags.Where(flag => moved.Contains(axis) || Reopened || !ZaberFlags.EndsWithNextMove(flag)))
        {
            if (ZaberFlags.Stop(flag) is { } reason)
            {
                throw Stop(options, $"axis '{axis.Path.Key}' reports {reason} ({flag}).");
            }

            if (ZaberFlags.Warning(flag) is { } warning)
            {
                Context.Warn($"{options.Resource}: axis '{axis.Path.Key}' reports {warning} ({flag}).");
            }
        }

        return flags.FirstOrDefault(ZaberFlags.IsUnreferenced) is { } lost
            ? $"axis '{axis.Path.Key}' has no reference (warning {lost})"
            : null;
    }

    private async Task<ZaberReply> RunAsync(ZaberAxis axis, string command, CancellationToken cancellation)
    {
        ZaberReply reply = await AskAsync(axis, command, cancellation);
        return reply.Accepted ? reply
            : await UnreferencedAsync(axis, reply, cancellation) is { } lost && command.StartsWith("move", StringComparison.Ordinal)
                ? throw new StageRestartException(lost)
                : throw Instrument.Failure(
                    $"axis '{axis.Path.Key}' refused '{command}' with {Instrument.Quote(reply.Data)}. Check 'device', 'axis' and 'step'.");
    }

    private async Task<ZaberReply> AskAsync(ZaberAxis axis, string command, CancellationToken cancellation)
    {
        string line = await Instrument.QueryAsync($"/{axis.Device} {axis.Number} {command}".TrimEnd(), cancellation);
        for (var clock = Stopwatch.StartNew(); line[0] is '!' or '#';)
        {
            line = await Instrument.ReadLineAsync(options.Timeout - clock.Elapsed, cancellation); // Alerts and information come unasked.
        }

        return ZaberReply.Parse(line) is { } reply && (reply.Device, reply.Axis) == (axis.Device, axis.Number)
            ? reply
            : throw Instrument.Unexpected(line, $"a reply of device {axis.Device}, axis {axis.Number}");
    }

    /// <summary>All axes are told before any reply is awaited, so that a silent one cannot leave another running.</summary>
    private async Task StopAsync(CancellationToken cancellation)
    {
        ZaberAxis[] running = moving ? axes : [];
        foreach (ZaberAxis axis in running)
        {
            await Instrument.WriteLineAsync($"/{axis.Device} {axis.Number} stop", cancellation);
        }

        foreach (ZaberAxis _ in running)
        {
            await Instrument.ReadLineAsync(options.Timeout, cancellation);
        }
    }
}
