using static ElaaLab.Campaigns.Running.Warnings;

namespace ElaaLab.Campaigns;

/// <summary>What a campaign will take and what may spoil it, worked out without touching a device.</summary>
/// <param name="Sweeps">All sweeps at all points, with the visits to the drift reference. <c>until</c> may take fewer.</param>
/// <param name="Duration">The time without the operator's, or null if a device cannot tell.</param>
/// <param name="Bytes">The most disk space in use at once: every recording, estimate and report page, and the last journal.</param>
/// <param name="Warnings">What the user should know before starting.</param>
public sealed record Forecast(long Sweeps, TimeSpan? Duration, long Bytes, IReadOnlyList<MeasurementWarning> Warnings)
{
    /// <summary>Indoor paths are up to about this long, in metres.</summary>
    private const double RoomPath = 30;

    /// <summary>5 mm at 30 GHz is half a wavelength to anyone but a computer.</summary>
    private const double SpacingTolerance = 1.01;

    /// <summary>How far the stages move in all, in metres, or null if there is none.</summary>
    public double? Travel { get; init; }

    /// <summary>The part of <see cref="Travel"/> that is owed to the order of the scan, and to the visits to the drift reference.</summary>
    public double ExtraTravel { get; init; }

    /// <summary>The time before the first point begins. It is part of <see cref="Duration"/>.</summary>
    public TimeSpan Delay { get; init; }

    /// <summary>The time between timed repeats, which is part of <see cref="Duration"/> too. If that is unknown, it is the most.</summary>
    public TimeSpan Waiting { get; init; }

    internal static Forecast Of(CampaignPlan plan)
    {
        var costs = plan.PointPlans.Select(point => point.Setup).Distinct().ToDictionary(setup => setup, setup => ScanCost.Of(plan, setup));
        ScanCost[] scans = [.. plan.PointPlans.Select(point => costs[point.Setup])];
        SelectorPace transmitter = new(plan.Transmitter), selector = new(plan.Selector);
        IReadOnlyList<Point3> places = plan.Bench.Transmitters;
        double? SecondsAt(int n) => scans[n].Seconds + (n == 0 ? 0 : selector.Seconds(0, scans[n - 1].WayBack))
            + (places.Count == 0 ? 0 : transmitter.Seconds(1, places[n].DistanceTo(places[Math.Max(0, n - 1)])));

        var repeats = plan.PointPlans.Where(point => point.Entry.Follows is not null).Select(point => (
            point.Entry.Follows!.Value.Every,
            Takes: Enumerable.Range(point.Entry.Follows.Value.Point, point.Point.Index - point.Entry.Follows.Value.Point)
                .Sum(n => SecondsAt(n) ?? 0))).ToList();
        double waiting = repeats.Sum(repeat => Math.Max(0, repeat.Every.TotalSeconds - repeat.Takes));
        TimeSpan delay = plan.Start?.Delay ?? default;
        double? seconds =
            Enumerable.Range(0, scans.Length).Aggregate((double?)waiting + delay.TotalSeconds, (sum, n) => sum + SecondsAt(n));

        long bytes = scans.Sum(scan => scan.RecordingBytes) + scans.Max(scan => scan.JournalBytes);
        DevicePlan?[] devices = [.. costs.Keys.Select(setup => setup.Receiver.Plan), plan.Selector?.Plan, plan.Transmitter?.Plan];
        MeasurementWarning[] warnings =
        [
            .. costs.Keys.SelectMany(setup => Aliasing(setup.Bench)),
            .. devices.SelectMany(device => device?.Warnings ?? []).Select(text => Now(WarningCodes.Device, text)),
            .. plan.PointPlans.DistinctBy(point => (point.Setup, point.Calibration)).SelectMany(point => CalibrationFit(plan, point)),
            .. repeats.Where(repeat => repeat.Takes > repeat.Every.TotalSeconds).Select(repeat => Timetable.Late(repeat.Every)),
            .. HookProgram.Missing(plan),
        ];
        double travel = scans.Sum(scan => scan.Travel + scan.WayBack) - scans[^1].WayBack;
        double direct = (scans.Length * SelectorPace.Length(plan.Map.Stops.Positions))
            + ((scans.Length - 1) * plan.Map.Stops.Positions[0].DistanceTo(plan.Map.Stops.Positions[^1]));
        return new(
            scans.Sum(scan => scan.Sweeps), seconds is < 1e11 and var total ? TimeSpan.FromSeconds(total) : null, bytes,
            [.. warnings.DistinctBy(warning => warning.Text)])
        {
            Travel = selector.Moves || transmitter.Moves
                ? (selector.Moves ? travel : 0) + (transmitter.Moves ? SelectorPace.Length(places) : 0)
                : null,
            ExtraTravel = selector.Moves && travel - direct > 1e-6 ? travel - direct : 0,
            Delay = delay,
            Waiting = TimeSpan.FromSeconds(Math.Min(waiting, 1e11)),
        };
    }

    /// <summary>Counts the observers' files too, and warns if the disk of <paramref name="folder"/> lacks the room for it all.</summary>
    internal Forecast WithOutputs(long bytes, string? folder) =>
        this with { Bytes = Bytes + bytes, Warnings = [.. Warnings, .. Space(folder, Bytes + bytes)] };

    internal static IEnumerable<MeasurementWarning> Aliasing(Bench bench)
    {
        var (sweep, array) = bench;
        double halfWave = Physics.SpeedOfLight / sweep.Stop / 2, spacing = array.Neighbours.Spacing;
        if (spacing > SpacingTolerance * halfWave)
        {
            double clear = double.RadiansToDegrees(Math.Asin(halfWave / spacing));
            yield return Now(
                WarningCodes.SpatialAliasing,
                $"Spatial aliasing: the elements are {Metres(spacing)} apart, "
                + $"and half a wavelength at {Quantity.Format(sweep.Stop, "Hz")} is {Metres(halfWave)}. "
                + $"Directions more than {(int)clear} degrees from broadside are ambiguous. Move the elements closer.");
        }

        // The gaps between segments are few, and do little to tell apart the paths that the usual step confuses.
        double[] tones = sweep.Frequencies(), steps = [.. tones.Zip(tones.Skip(1), (low, high) => high - low).Order()];
        double period = steps.Length > 0 ? Physics.SpeedOfLight / steps[(steps.Length - 1) / 2] : double.PositiveInfinity;
        double needed = Math.Max(RoomPath, 2 * array.Aperture), widestStep = Physics.SpeedOfLight / needed;
        if (period < 0.99 * needed)
        {
            string remedy = sweep.Segments.Count > 0
                ? $"steps of {Quantity.Format(widestStep, "Hz", 3)} or less in the segments"
                : $"{(long)Math.Ceiling((sweep.Stop - sweep.Start) / widestStep) + 1} points or more";
            yield return Now(
                WarningCodes.DelayAliasing,
                $"Delay aliasing: path lengths, cables included, repeat every {Metres(period)}. Use {remedy} to reach {Metres(needed)}.");
        }
    }

    private static IReadOnlyList<MeasurementWarning> CalibrationFit(CampaignPlan plan, PointPlan point) =>
        plan.At(point.Point, "calibration", () => point.Calibration?.Terms.Check(
            new(plan.Bench.Array, point.Setup.Bench.Sweep.Frequencies(), point.Setup.Bench.Snapshots)) ?? []);

    private static IEnumerable<MeasurementWarning> Space(string? folder, long bytes)
    {
        string? place = folder is null ? null : Path.GetFullPath(folder);
        while (place is not null && !Directory.Exists(place))
        {
            place = Path.GetDirectoryName(place);
        }

        // A network share has no drive to ask.
        if (place is not null && !place.StartsWith(@"\\", StringComparison.Ordinal) && new DriveInfo(place) is { IsReady: true } drive
            && drive.AvailableFreeSpace is var free && free < bytes)
        {
            yield return Now(
                WarningCodes.DiskSpace,
                $"The run needs {Quantity.Format(bytes, "B", 3)} of disk, and {folder} has {Quantity.Format(free, "B", 3)} free.");
        }
    }

    private static string Metres(double value) => Quantity.Format(value, "m", 3);
}
