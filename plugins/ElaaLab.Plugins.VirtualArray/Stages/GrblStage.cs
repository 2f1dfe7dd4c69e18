using static System.FormattableString;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>Moves a GRBL stage from element to element. The port stays open throughout, as opening it restarts the board.</summary>
internal sealed class GrblStage(Instrument instrument, GrblOptions options, DeviceContext context, GrblAxis[] axes)
    : Stage(instrument, options, context)
{
    private const int StepsPerUnit = 100, MaxRate = 110, Acceleration = 120;

    /// <summary>Every thirtieth report, at the latest, holds the work offset.</summary>
    private static readonly TimeSpan ReportPatience = TimeSpan.FromSeconds(6.5);

    private readonly GrblOptions options = options;
    private readonly GrblController grbl = new(instrument, options);
    private Dictionary<int, double> settings = [];
    private GrblTravel[] travels = [];
    private double[] position = [];
    private bool? originAtHome;
    private bool homing, moving;

    protected override async Task ConnectAsync(CancellationToken cancellation)
    {
        // A person may start a run with the carriage on its home switch.
        grbl.PressedLimit = status => Reopened ? axes.FirstOrDefault(axis => IsPressed(axis, status)) : null;
        await grbl.BootAsync(heedEarlierAlarm: Reopened, cancellation);
        Instrument.BeforeClosing(token => homing || moving ? grbl.StopAsync(homing, token) : Task.CompletedTask, Context.Warn);
        settings = await grbl.ReadSettingsAsync(cancellation);
        originAtHome = await grbl.ReadOriginAtHomeAsync(cancellation);
        GrblStatus status = await grbl.ReportAsync(cancellation);
        if (axes.FirstOrDefault(axis => double.IsNaN(status[axis])) is { } missing)
        {
            throw Instrument.Failure($"this GRBL has no axis {missing.Letter}. Check 'axis'.");
        }
    }

    protected override async Task FindPositionAsync(CancellationToken cancellation)
    {
        grbl.PressedLimit = _ => null;
        foreach (string command in options.Home ? options.HomeCommand : [])
        {
            // A report shows any stop that was pressed during the command before.
            await grbl.ReportAsync(cancellation);
            homing = true;
            await grbl.HomeAsync(command, cancellation);
            homing = false;
        }

        GrblStatus start = await grbl.PollAsync(status => !status.IsMoving && status.WorkOffset is not null, ReportPatience, cancellation);
        if (start.IsLocked && !options.Home)
        {
            // The operator has put the stage at its zero, whatever the controller believes.
            await grbl.RunAsync("$X", options.Timeout, cancellation);
        }

        travels = [.. axes.Select(axis => new GrblTravel(axis, settings, originAtHome, start, options.Home))];
        (position, grbl.Unlocked) = ([.. axes.Select(axis => start[axis])], true);
        if (travels.FirstOrDefault(travel => travel.WasSkipped) is { } skipped && (Context.Resumed || Reopened))
        {
            throw Stop(options, $"{skipped.Warning} The earlier sweeps' positions cannot be found again.");
        }

        grbl.PressedLimit = status => travels.FirstOrDefault(travel => travel.PulledOff && IsPressed(travel.Axis, status))?.Axis;
        await CheckAsync(cancellation);
        grbl.PressedLimit = status => travels.FirstOrDefault(one => IsPressed(one.Axis, status) && !one.ExpectsSwitchAt(status))?.Axis;
        Array.ForEach(travels, travel => travel.Check());
        Info = new(grbl.Version)
        {
            Settings = settings.ToDictionary(pair => $"${pair.Key}", pair => pair.Value.ToString(CultureInfo.InvariantCulture)),
            Warnings = [.. travels.Select(travel => travel.Warning).OfType<string>()],
        };
    }

    protected override async Task MoveAsync(ArrayElement element, CancellationToken cancellation)
    {
        double[] target = [.. travels.Select(travel => travel.Zero + travel.Axis.Targets[element.Index])];
        double feed = axes.Where((_, i) => Math.Abs(target[i] - position[i]) > 1e-6).DefaultIfEmpty(axes[0]).Min(axis => axis.Feed);
        moving = true;
        await grbl.RunAsync(
            Invariant($"G21 G90 G1 {string.Join(' ', axes.Select((axis, i) => Invariant($"{axis.Letter}{target[i]:F4}")))} F{feed:0.###}"),
            options.Timeout, cancellation);

        // The first ok only says that the move is queued. That of a dwell comes when it is done.
        await grbl.RunAsync("G4 P0.01", options.Timeout + TimeSpan.FromSeconds(1.5 * Seconds(target, feed)), cancellation);
        position = target;
        RequireRest(await grbl.PollAsync(status => !status.IsMoving, ReportPatience, cancellation));
        moving = false;
    }

    /// <summary>An unread restart or alarm, and any report that is still owed, come before this line's ok.</summary>
    protected override async Task CheckAsync(CancellationToken cancellation)
    {
        await grbl.RunAsync("G90", options.Timeout, cancellation);
        RequireRest(await grbl.ReportAsync(cancellation));
    }

    private bool IsPressed(GrblAxis axis, GrblStatus status) => status.Pins.Where(options.Heeds).Contains(axis.Letter);

    private void RequireRest(GrblStatus status)
    {
        if (status.State != "Idle" || !axes.Index().All(axis => Math.Abs(status[axis.Item] - position[axis.Index]) <= Tolerance(axis.Item)))
        {
            throw Stop(
                options, $"GRBL is {status.State} at {Describe(axes.Select(axis => status[axis]))}, not Idle at {Describe(position)}.");
        }
    }

    private string Describe(IEnumerable<double> coordinates) =>
        string.Join(' ', axes.Zip(coordinates, (axis, value) => Invariant($"{axis.Letter}{value:F3}")));

    /// <summary>A motor stops on a whole step, and reports are rounded.</summary>
    private double Tolerance(GrblAxis axis) => 0.005 + (1 / Setting(StepsPerUnit, axis, unknown: 25));

    /// <summary>An upper bound on a move's time: each axis by itself, at the speed that GRBL will allow it.</summary>
    private double Seconds(double[] target, double feed) => axes.Select((axis, i) =>
    {
        double speed = Math.Min(feed, Setting(MaxRate, axis, unknown: feed)) / 60;
        return (Math.Abs(target[i] - position[i]) / speed) + (speed / Setting(Acceleration, axis, unknown: double.PositiveInfinity));
    }).Sum();

    private double Setting(int first, GrblAxis axis, double unknown) =>
        settings.GetValueOrDefault(first + axis.Index) is > 0 and var value ? value : unknown;
}
