using System.Globalization;
using static System.FormattableString;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>Moves a GRBL stage from element to element. The port stays open throughout, as opening it restarts the board.</summary>
internal sealed class GrblStage(GrblController grbl, GrblOptions options, GrblAxis[] axes) : IElementSelector
{
    private const int ReportInches = 13, StepsPerUnit = 100, MaxRate = 110, Acceleration = 120;

    /// <summary>Every thirtieth report, at the latest, holds the work offset.</summary>
    private static readonly TimeSpan WorkOffsetPatience = TimeSpan.FromSeconds(6.5);

    private Dictionary<int, double> settings = [];
    private double[] zero = new double[axes.Length], position = [];
    private bool homing, moving;

    public DeviceInfo Info { get; private set; } = new("GRBL");

    private TimeSpan Timeout => options.Timeout;

    public async Task StartAsync(Action<string> log, CancellationToken cancellation)
    {
        string version = await grbl.BootAsync(options.BootTime, cancellation);
        grbl.Instrument.BeforeClosing(StopAsync, log);
        settings = await grbl.ReadSettingsAsync(cancellation);
        grbl.ReportUnit = settings.GetValueOrDefault(ReportInches) == 1 ? 25.4 : 1;
        Info = new(version)
        {
            Settings = settings.ToDictionary(pair => $"${pair.Key}", pair => pair.Value.ToString(CultureInfo.InvariantCulture)),
        };
        if (options.Home)
        {
            homing = true;
            await grbl.RunAsync("$H", options.TravelTimeout, cancellation);
            homing = false;
        }

        GrblStatus status = await grbl.PollAsync(
            status => !status.IsMoving && (options.Home || grbl.KnowsWorkOffset), WorkOffsetPatience, cancellation);
        if (axes.FirstOrDefault(axis => double.IsNaN(status[axis])) is { } missing)
        {
            throw grbl.Instrument.Failure($"this GRBL has no axis {missing.Letter}. Check 'axis'.");
        }

        position = [.. axes.Select(axis => status[axis])];
        if (!options.Home)
        {
            // The operator has put the stage at its zero, whatever the controller believes.
            zero = position;
            if (status.State == "Alarm")
            {
                await grbl.RunAsync("$X", Timeout, cancellation);
            }
        }
    }

    public async Task SelectAsync(ArrayElement element, CancellationToken cancellation)
    {
        // A restart during a pause or a prompt is still unread, and a board that does not home would move regardless.
        await ConfirmAsync(element, cancellation);
        double[] target = [.. axes.Select((axis, i) => zero[i] + axis.Targets[element.Index])];
        double feed = axes.Where((_, i) => Math.Abs(target[i] - position[i]) > 1e-6).DefaultIfEmpty(axes[0]).Min(axis => axis.Feed);
        moving = true;
        await grbl.RunAsync(
            Invariant($"G21 G90 G1 {string.Join(' ', axes.Select((axis, i) => Invariant($"{axis.Letter}{target[i]:F4}")))} F{feed:0.###}"),
            Timeout, cancellation);

        // The first ok only says that the move is queued. That of a dwell comes when it is done.
        await grbl.RunAsync("G4 P0.01", Timeout + TimeSpan.FromSeconds(1.5 * Seconds(target, feed)), cancellation);
        bool IsThere(GrblStatus status) =>
            axes.Index().All(axis => Math.Abs(status[axis.Item] - target[axis.Index]) <= Tolerance(axis.Item));
        GrblStatus status = await grbl.PollAsync(
            status => !status.IsMoving && (IsThere(status) || grbl.KnowsWorkOffset), WorkOffsetPatience, cancellation);
        grbl.RefuseHold(status);
        if (status.State != "Idle" || !IsThere(status))
        {
            throw grbl.Lost(
                $"after the move to element {element.Number} GRBL is {status.State} at {Describe(axes.Select(axis => status[axis]))}, "
                + $"not Idle at {Describe(target)}");
        }

        (moving, position) = (false, target);
        await Settling.WaitAsync(options.SettleTime, cancellation);
    }

    /// <summary>
    /// GRBL has no encoder, so it can lose its place only by a restart or an alarm. Either would come before this line's ok.
    /// </summary>
    public Task ConfirmAsync(ArrayElement element, CancellationToken cancellation) => grbl.RunAsync("G90", Timeout, cancellation);

    public ValueTask DisposeAsync() => grbl.Instrument.DisposeAsync();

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

    /// <summary>A hold brakes gently, and a reset then drops the rest of the move. Homing heeds only the reset.</summary>
    private async Task StopAsync(CancellationToken cancellation)
    {
        if (moving)
        {
            await grbl.HoldAsync(cancellation);
            await grbl.PollAsync(status => !status.IsMoving, TimeSpan.FromSeconds(2), cancellation);
        }

        if (moving || homing)
        {
            await grbl.BootAsync(TimeSpan.Zero, cancellation);
        }
    }
}
