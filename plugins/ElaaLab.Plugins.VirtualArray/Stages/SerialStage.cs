using System.Diagnostics;
using static System.FormattableString;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>Moves a stage that templates describe. Its axes move one after the other, since some controllers can do no more.</summary>
internal sealed class SerialStage(Instrument instrument, SerialStageOptions options, DeviceContext context, SerialAxis[] axes)
    : Stage(instrument, options, context)
{
    /// <summary>A controller may call an axis idle just before it starts, and a servo while it still closes in.</summary>
    private static readonly TimeSpan ArrivalPatience = TimeSpan.FromSeconds(0.5);

    private readonly SerialStageOptions options = options;
    private readonly SerialStageController controller = new(instrument, options, axes);

    /// <summary>Where each axis should be, once its position is known, and what the campaign adds to its readings.</summary>
    private readonly Dictionary<SerialAxis, double> positions = [], zeros = [];

    /// <summary>The axis that may be in motion.</summary>
    private SerialAxis? moving;

    protected override async Task ConnectAsync(CancellationToken cancellation)
    {
        await CommandLink.AwaitBootAsync(Instrument, options.BootTime, cancellation);
        Instrument.BeforeClosing(StopAsync, Context.Warn);

        // A person has had the chance to see earlier errors only if they started the run.
        await (Reopened ? controller.CheckAsync(CheckTime.Always, cancellation) : controller.ClearErrorsAsync(cancellation));
        await controller.SetUpAsync(cancellation);
        Info = new(await controller.IdentifyAsync(cancellation) ?? $"A stage on {options.Resource}");
        foreach (SerialAxis axis in axes)
        {
            await AwaitRestAsync(axis, "its last move", cancellation);
        }
    }

    protected override async Task FindPositionAsync(CancellationToken cancellation)
    {
        var settings = new Dictionary<string, string>();
        foreach (SerialAxis axis in axes)
        {
            foreach (string command in options.Home ? options.HomeCommand : [])
            {
                await CheckStopsAsync(cancellation);
                await TravelAsync(axis, axis.Commands.Command(command), arrived: null, cancellation);
            }

            positions[axis] = await ReadStartAsync(axis, cancellation);
            zeros[axis] = options.IsZeroedByHand ? positions[axis] : 0;
            settings[$"{axis.Path.Key}_step"] = Invariant($"{axis.Unit}");
            async Task<double?> LimitAsync(PositionQuery? query) =>
                query is null ? null : (await controller.ReadAsync(axis, query, cancellation) - zeros[axis]) * axis.Unit;
            axis.Path.Within(await LimitAsync(options.LowerLimit), await LimitAsync(options.UpperLimit), "the controller's own limits");
        }

        await CheckAsync(cancellation);
        Info = Info with { Settings = settings };
    }

    protected override async Task MoveAsync(ArrayElement element, CancellationToken cancellation)
    {
        foreach (SerialAxis axis in axes)
        {
            double target = zeros[axis] + (axis.Path.Readings[element.Index] / axis.Unit);
            if (target != positions[axis])
            {
                positions[axis] = target;
                await TravelAsync(axis, axis.Commands.Command(options.Move, target), () => IsThereAsync(axis, cancellation), cancellation);
                await CheckAsync(cancellation);
            }
        }
    }

    protected override async Task CheckAsync(CancellationToken cancellation)
    {
        await CheckStopsAsync(cancellation);
        await CheckReferencesAsync(cancellation);
        await controller.CheckAsync(CheckTime.Homed, cancellation);
        foreach (SerialAxis axis in axes)
        {
            bool idle = await controller.IsIdleAsync(axis, cancellation);
            double position = await controller.ReadAsync(axis, options.Position, cancellation);
            if (!idle || !IsNear(axis, position, positions[axis]))
            {
                // It may have restarted since it was asked for its reference.
                moving = idle ? null : axis;
                await CheckStopsAsync(cancellation);
                await CheckReferencesAsync(cancellation);
                throw Stop(options, $"axis '{axis.Path.Key}' is {(idle ? "" : "moving, ")}at {Describe(axis, position)}, "
                    + $"not at rest at {Describe(axis, positions[axis])}.");
            }
        }
    }

    private static bool IsNear(SerialAxis axis, double position, double target) => Math.Abs(position - target) <= axis.Tolerance;

    private string Describe(SerialAxis axis, double position) => axis.Path.Describe((position - zeros.GetValueOrDefault(axis)) * axis.Unit);

    private async Task<bool> IsThereAsync(SerialAxis axis, CancellationToken cancellation) =>
        IsNear(axis, await controller.ReadAsync(axis, options.Position, cancellation), positions[axis]);

    /// <summary>Homing that was cut short ends at rest too, so its result is checked.</summary>
    private async Task<double> ReadStartAsync(SerialAxis axis, CancellationToken cancellation)
    {
        await CheckStopsAsync(cancellation);
        if (!await controller.IsReferencedAsync(axis, cancellation))
        {
            throw Stop(
                options, $"axis '{axis.Path.Key}' has no reference{(options.Home ? " after homing." : ". Home it, or set 'home: true'.")}");
        }

        double position = await controller.ReadAsync(axis, options.Position, cancellation);
        double? home = options.HomeReading ?? (options.Referenced is null ? 0 : null);
        return options.Home && home is { } expected && !IsNear(axis, position, expected)
            ? throw Stop(options, Invariant($"axis '{axis.Path.Key}' reads {position} after homing, not {expected}. ")
                + "Homing was cut short, or 'home_reading' is wrong.")
            : position;
    }

    private async Task CheckStopsAsync(CancellationToken cancellation)
    {
        await controller.CheckAsync(CheckTime.Always, cancellation);
        await controller.CheckAsync(CheckTime.AtRest, cancellation);
    }

    /// <summary>It follows the checks for errors, since a restart is believed only if nothing else is amiss.</summary>
    private async Task CheckReferencesAsync(CancellationToken cancellation)
    {
        SerialAxis? lost = null;
        foreach (SerialAxis axis in positions.Keys)
        {
            if (!await controller.IsReferencedAsync(axis, cancellation))
            {
                // A restart ends the motion, and a stop command could leave an error that looks like a stop button's.
                (lost, moving) = (axis, moving == axis ? null : moving);
            }
        }

        if (lost is not null)
        {
            throw new StageRestartException($"axis '{lost.Path.Key}' has no reference");
        }
    }

    private async Task TravelAsync(SerialAxis axis, string command, Func<Task<bool>>? arrived, CancellationToken cancellation)
    {
        moving = axis;

        // Some controllers answer only when the motion ends.
        await controller.RunAsync(axis, command, options.TravelTimeout, cancellation);
        await AwaitRestAsync(axis, Instrument.Quote(command), cancellation);
        for (var clock = Stopwatch.StartNew(); arrived is not null && clock.Elapsed < ArrivalPatience && !await arrived();)
        {
            await Task.Delay(PollInterval, cancellation);
            await AwaitRestAsync(axis, Instrument.Quote(command), cancellation);
        }

        moving = null;
    }

    private Task AwaitRestAsync(SerialAxis axis, string motion, CancellationToken cancellation) => AwaitRestAsync(
        async () =>
        {
            await controller.CheckAsync(CheckTime.Always, cancellation);
            await CheckReferencesAsync(cancellation);
            return await controller.IsIdleAsync(axis, cancellation) ? null : (axis.Path, motion);
        },
        cancellation);

    private async Task StopAsync(CancellationToken cancellation)
    {
        if (moving is not null)
        {
            await controller.StopAsync(cancellation);
            foreach (SerialAxis axis in axes)
            {
                await AwaitRestAsync(
                    async () => await controller.IsIdleAsync(axis, cancellation) ? null : (axis.Path, "stopping"), cancellation);
            }
        }
    }
}
