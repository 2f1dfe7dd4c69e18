using static ElaaLab.Campaigns.Running.Warnings;

namespace ElaaLab.Campaigns;

/// <summary>What a campaign will take and what may spoil it, worked out without touching a device.</summary>
/// <param name="Sweeps">All sweeps at all points, with the visits to the drift reference.</param>
/// <param name="Duration">The time without the operator's, or null if a device cannot tell.</param>
/// <param name="Bytes">The most disk space in use at once: every recording, and the last journal.</param>
/// <param name="Warnings">What the user should know before starting.</param>
public sealed record Forecast(long Sweeps, TimeSpan? Duration, long Bytes, IReadOnlyList<MeasurementWarning> Warnings)
{
    /// <summary>Indoor paths are up to about this long, in metres.</summary>
    private const double RoomPath = 30;

    /// <summary>5 mm at 30 GHz is half a wavelength to anyone but a computer.</summary>
    private const double SpacingTolerance = 1.01;

    internal static Forecast Of(CampaignPlan plan, string? folder = null)
    {
        var scan = new ScanPlan(plan);
        int points = plan.Points.Count, traces = plan.Receiver.Plan.Parameters;
        long sweeps = scan.Steps + scan.References;
        double selections = scan.References + (scan.ByElement ? plan.Bench.Array.Count : scan.Steps);
        double measurements = scan.AtOnce ? plan.Bench.Snapshots : sweeps;
        double? seconds = (measurements * plan.Receiver.Plan.TimePerStep?.TotalSeconds)
            + (plan.Selector is { } selector ? selections * selector.Plan.TimePerStep?.TotalSeconds : 0);

        int tones = plan.Bench.Sweep.Points;
        long bytes = sweeps * ((points * Journal.SweepBytes(traces + 1, tones)) + Journal.SweepBytes(traces, tones));
        return new(sweeps * points, seconds * points is < 1e11 and var total ? TimeSpan.FromSeconds(total) : null, bytes,
            [
                .. Aliasing(plan),
                .. plan.Receiver.Plan.Warnings.Concat(plan.Selector?.Plan.Warnings ?? []).Select(text => Now(WarningCodes.Device, text)),
                .. CalibrationFit(plan), .. Space(folder, bytes),
            ]);
    }

    internal static IEnumerable<MeasurementWarning> Aliasing(CampaignPlan plan)
    {
        var (sweep, array) = plan.Bench;
        double halfWave = Physics.SpeedOfLight / sweep.Stop / 2, spacing = array.Neighbours.Spacing;
        if (spacing > SpacingTolerance * halfWave)
        {
            double clear = double.RadiansToDegrees(Math.Asin(halfWave / spacing));
            yield return Now(
                WarningCodes.SpatialAliasing,
                $"Spatial aliasing: the elements are {Metres(spacing)} apart, "
                + $"and half a wavelength at {Quantity.Format(sweep.Stop, "Hz")} is {Metres(halfWave)}. "
                + $"Directions more than {(int)clear} degrees from broadside have twins. Move the elements closer.");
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

    private static IReadOnlyList<MeasurementWarning> CalibrationFit(CampaignPlan plan) => plan.At("calibration", () =>
        plan.Calibration?.Check(new(plan.Bench.Array, plan.Bench.Sweep.Frequencies(), plan.Bench.Snapshots)) ?? []);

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
