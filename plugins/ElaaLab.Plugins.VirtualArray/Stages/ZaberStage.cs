using System.Diagnostics;
using ElaaLab.Instruments;
using static System.FormattableString;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>Moves a chain of Zaber devices from element to element.</summary>
internal sealed class ZaberStage(Instrument instrument, StageOptions options, ZaberAxis[] axes) : IElementSelector
{
    /// <summary>
    /// A device with an encoder may settle a few microsteps off; a micrometre or a microradian means nothing at any wavelength here.
    /// </summary>
    private const double Tolerance = 1e-6;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    private bool moving;

    public DeviceInfo Info { get; private set; } = new("Zaber");

    public async Task StartAsync(Action<string> log, CancellationToken cancellation)
    {
        // Replies come in order, so once one has come and the line is silent, none of an earlier connection's is left.
        await instrument.QueryAsync($"/{axes[0].Device} {axes[0].Number}", cancellation);
        await instrument.ClearAsync(cancellation);
        instrument.BeforeClosing(StopAsync, log);

        var settings = new Dictionary<string, string>();
        foreach (ZaberAxis axis in axes)
        {
            long? min = (await AskAsync(axis, "get limit.min", cancellation)).Number;
            long? max = (await RunAsync(axis, "get limit.max", cancellation)).Number;
            axis.Path.Within(((min ?? 0) - 0.499) * axis.Microstep, (max + 0.499) * axis.Microstep, "the device's own limits");
            settings[$"{axis.Path.Key}_limits"] = Invariant($"{min ?? 0} to {max}");
            settings[$"{axis.Path.Key}_microstep"] = Invariant($"{axis.Microstep}");
        }

        Info = new($"Zaber {string.Join(", ", axes.Select(axis => $"device {axis.Device} axis {axis.Number}"))}") { Settings = settings };
        foreach (ZaberAxis axis in axes)
        {
            await FindPositionAsync(axis, cancellation);
        }
    }

    public async Task SelectAsync(ArrayElement element, CancellationToken cancellation)
    {
        // An axis may have been displaced or restarted during a pause or a prompt.
        foreach (ZaberAxis axis in axes)
        {
            Trusted(axis, await RunAsync(axis, "", cancellation));
        }

        await MoveAsync(axes, axis => Invariant($"move abs {axis.Target(element)}"), cancellation);
        await Settling.WaitAsync(options.SettleTime, cancellation);
        await ConfirmAsync(element, cancellation);
    }

    public async Task ConfirmAsync(ArrayElement element, CancellationToken cancellation)
    {
        foreach (ZaberAxis axis in axes)
        {
            ZaberReply reply = Trusted(axis, await RunAsync(axis, "get pos", cancellation));
            if (!reply.Idle || reply.Number is not { } position || Math.Abs(position - axis.Target(element)) * axis.Microstep > Tolerance)
            {
                string state = $"{(reply.Idle ? "" : "moving, ")}at microstep {Instrument.Quote(reply.Data)}";
                throw instrument.TransientFailure(
                    Invariant($"axis '{axis.Path.Key}' is {state}, not {axis.Target(element)} for element {element.Number}."));
            }
        }
    }

    public ValueTask DisposeAsync() => instrument.DisposeAsync();

    private async Task FindPositionAsync(ZaberAxis axis, CancellationToken cancellation)
    {
        ZaberReply status = await AskAsync(axis, "", cancellation);
        if (options.Home)
        {
            // Some warnings outlast homing until they are cleared.
            if (status is { PositionIsLost: true, Warning: not "WR" })
            {
                await AskAsync(axis, "warnings clear", cancellation);
            }

            await MoveAsync([axis], _ => "home", cancellation);
        }
        else if (status.PositionIsLost)
        {
            throw instrument.Failure(
                $"axis '{axis.Path.Key}' does not know its position (warning {status.Warning}). Home it, or set 'home: true'.");
        }
    }

    private async Task MoveAsync(ZaberAxis[] some, Func<ZaberAxis, string> command, CancellationToken cancellation)
    {
        moving = true;
        foreach (ZaberAxis axis in some)
        {
            await RunAsync(axis, command(axis), cancellation);
        }

        var clock = Stopwatch.StartNew();
        foreach (ZaberAxis axis in some)
        {
            ZaberReply status;
            while (!(status = await RunAsync(axis, "", cancellation)).Idle)
            {
                if (clock.Elapsed > options.TravelTimeout)
                {
                    throw instrument.Failure(
                        $"axis '{axis.Path.Key}' has not finished '{command(axis)}'. Check it, or raise 'travel_timeout'.");
                }

                await Task.Delay(PollInterval, cancellation);
            }

            Trusted(axis, status);
        }

        moving = false;
    }

    /// <summary>
    /// A stall means that something is in the way, so it stops the run. After a mere loss of reference the stage can home again.
    /// </summary>
    private ZaberReply Trusted(ZaberAxis axis, ZaberReply reply) => reply switch
    {
        { IsFault: true } => throw instrument.Failure(
            $"axis '{axis.Path.Key}' reports the fault {reply.Warning} (FS is a stall), so its position is lost. "
            + "Check that it moves freely, and run again with --resume."),
        { PositionIsLost: true } =>
            throw instrument.TransientFailure($"axis '{axis.Path.Key}' has lost its position (warning {reply.Warning})."),
        _ => reply,
    };

    private async Task<ZaberReply> RunAsync(ZaberAxis axis, string command, CancellationToken cancellation)
    {
        ZaberReply reply = await AskAsync(axis, command, cancellation);
        if (!reply.Accepted)
        {
            // A lost position is the likelier cause of a refusal.
            string reason = Instrument.Quote(Trusted(axis, reply).Data);
            throw instrument.Failure($"axis '{axis.Path.Key}' refused '{command}' with {reason}. Check 'device', 'axis' and 'step'.");
        }

        return reply;
    }

    private async Task<ZaberReply> AskAsync(ZaberAxis axis, string command, CancellationToken cancellation)
    {
        string line = await instrument.QueryAsync($"/{axis.Device} {axis.Number} {command}".TrimEnd(), cancellation);
        for (var clock = Stopwatch.StartNew(); line[0] is '!' or '#';)
        {
            line = await instrument.ReadLineAsync(instrument.Timeout - clock.Elapsed, cancellation); // Alerts and information come unasked.
        }

        return ZaberReply.Parse(line) is { } reply && (reply.Device, reply.Axis) == (axis.Device, axis.Number)
            ? reply
            : throw instrument.Unexpected(line, $"a reply of device {axis.Device}, axis {axis.Number}");
    }

    /// <summary>All axes are told before any reply is awaited, so that a silent one cannot leave another running.</summary>
    private async Task StopAsync(CancellationToken cancellation)
    {
        ZaberAxis[] running = moving ? axes : [];
        foreach (ZaberAxis axis in running)
        {
            await instrument.WriteLineAsync($"/{axis.Device} {axis.Number} stop", cancellation);
        }

        foreach (ZaberAxis _ in running)
        {
            await instrument.ReadLineAsync(instrument.Timeout, cancellation);
        }
    }
}
