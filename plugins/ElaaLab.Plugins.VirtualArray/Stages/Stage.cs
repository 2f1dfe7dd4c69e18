using System.Diagnostics;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>
/// What keeps every kind of stage still after a stop. The host answers a transient fault by opening the stage again, which homes
/// it. A lost link may hide an alarm or a stop button that cut the power, so once a stage may have moved, the only fault that
/// is transient is a plain restart in a campaign that allows it.
/// </summary>
internal abstract class Stage(Instrument instrument, StageOptions options, DeviceContext context) : IElementSelector
{
    protected static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    public DeviceInfo Info { get; protected set; } = new("A stage");

    protected Instrument Instrument => instrument;

    protected DeviceContext Context => context;

    /// <summary>Whether the host opened it after a restart, so that no person has looked at it.</summary>
    protected bool Reopened => context.Reconnections > 0;

    /// <summary>The fault that stops the run until a person resumes it.</summary>
    public static DeviceException Stop(StageOptions options, string reason) => Stop($"{options.Resource}: {reason}", cause: null);

    public static async Task<IElementSelector> OpenAsync(
        StageOptions options, DeviceContext context, Func<Instrument, Stage> create, CancellationToken cancellation)
    {
        bool underWay = context.Reconnections > 0;
        if (underWay && !options.HomeAfterRestart)
        {
            throw Stop(options, "the stage's position is in doubt after a fault.");
        }

        IElementSelector opened = null!;
        await GuardAsync(options, () => underWay, async () => opened = await Instrument.OpenAsync(options, async instrument =>
        {
            Stage stage = create(instrument);
            await stage.ConnectAsync(cancellation);
            underWay = true;
            await stage.FindPositionAsync(cancellation);
            return stage;
        }, cancellation));
        return opened;
    }

    public Task SelectAsync(ArrayElement element, CancellationToken cancellation) => GuardAsync(options, () => true, async () =>
    {
        // Anything may have happened during a pause or a prompt.
        await CheckAsync(cancellation);
        await MoveAsync(element, cancellation);
        await Settling.WaitAsync(options.SettleTime, cancellation);
    });

    public Task ConfirmAsync(ArrayElement element, CancellationToken cancellation) =>
        GuardAsync(options, () => true, () => CheckAsync(cancellation));

    public ValueTask DisposeAsync() => instrument.DisposeAsync();

    /// <summary>Learns what the controller is, and requires that no stop is pressed. Nothing moves.</summary>
    protected abstract Task ConnectAsync(CancellationToken cancellation);

    /// <summary>Homes, if the campaign says so.</summary>
    protected abstract Task FindPositionAsync(CancellationToken cancellation);

    /// <summary>Completes once the controller reports that it has arrived.</summary>
    protected abstract Task MoveAsync(ArrayElement element, CancellationToken cancellation);

    /// <summary>Requires the stage to be at rest where it was last sent, with nothing amiss.</summary>
    protected abstract Task CheckAsync(CancellationToken cancellation);

    /// <summary>Asks until no axis is busy, for at most 'travel_timeout'.</summary>
    protected async Task AwaitRestAsync(Func<Task<(AxisPath Axis, string Motion)?>> findBusy, CancellationToken cancellation)
    {
        for (var clock = Stopwatch.StartNew(); await findBusy() is var (axis, motion); await Task.Delay(PollInterval, cancellation))
        {
            if (clock.Elapsed > options.TravelTimeout)
            {
                throw Stop(options, $"axis '{axis.Key}' has not finished {motion}. Check it, or raise 'travel_timeout'.");
            }
        }
    }

    private static DeviceException Stop(string message, Exception? cause) =>
        new($"{message} Look at the stage before you resume the run.", cause);

    private static async Task GuardAsync(StageOptions options, Func<bool> underWay, Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (StageRestartException restart)
        {
            string reason = $"{restart.Message}, so the stage's position is lost.";
            throw options.HomeAfterRestart || !underWay()
                ? new DeviceException($"{options.Resource}: {reason}") { IsTransient = true }
                : Stop(options, reason + (options.Home ? " With 'home_after_restart: true' it would home and go on." : ""));
        }
        catch (DeviceException fault) when (fault.IsTransient && underWay())
        {
            throw Stop(fault.Message, fault);
        }
    }
}

/// <summary>The controller started afresh, as after a dip in its supply, and shows no alarm and no pressed input.</summary>
internal sealed class StageRestartException(string message) : Exception(message);
