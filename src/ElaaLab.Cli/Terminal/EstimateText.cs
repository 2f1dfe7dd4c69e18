using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Reports;

namespace ElaaLab.Cli.Terminal;

/// <summary>An estimate as a table of paths with their blocked elements, and a line for each other thing found.</summary>
internal static class EstimateText
{
    private const int MostRuns = 8;

    /// <summary>Prints the <see cref="Lines"/> of an estimate, and under them these of its warnings.</summary>
    public static void Print(IEnumerable<string> lines, IEnumerable<string> warnings) =>
        lines.Concat(warnings.Select(warning => $"  warning: {warning}")).Select(Messages.Plain).ToList().ForEach(Console.WriteLine);

    /// <summary>Everything but the warnings.</summary>
    public static IEnumerable<string> Lines(string name, ChannelEstimate estimate, ChannelStatistics? statistics)
    {
        string[] headings = ["path", "kind", "angle", "range", "position (x, y, z)", "sigma", "gain", "blocked"];
        var rows = estimate.Paths.Select((path, index) => Row(path, index, Blocked(estimate, index)));
        string?[] findings =
        [
            .. estimate.Walls.Select(Wall), .. estimate.Blockers.Select(Blocker), Walk(estimate), Diffuse(estimate.Diffuse),
            Ports(estimate), Bend(estimate.Bend), Statistics(statistics?.Overall),
        ];
        return
        [
            $"{name}: {Wording.Count(estimate.Paths.Count, "path")}, {100 * estimate.Explained:F1} % of the energy explained, "
                + $"noise variance {estimate.NoiseVariance:G3} ({estimate.Method})",
            .. Messages.Aligned("  ", estimate.Paths.Count > 0 ? rows.Prepend(headings) : []),
            .. findings.OfType<string>().Select(line => $"  {line}"),
        ];
    }

    private static string Wall(WallEstimate wall, int index) => $"wall {index + 1}: "
        + (wall.Normal is { } n
            ? $"through {Place(wall.Point)}, sigma {Length(wall.Sigma)}, normal {n.X:F3}, {n.Y:F3}, {n.Z:F3}"
            : "direction unknown, as for a floor or ceiling")
        + $", reflects {Paths(wall.Paths)}";

    private static string Blocker(BlockerEstimate blocker, int index) =>
        $"blocker {index + 1}: at {Place(blocker.Position)}, sigma {Length(blocker.PositionSigma)}, {Length(blocker.Width)} wide, "
        + $"shadows {Paths(blocker.Paths)}";

    private static string? Walk(ChannelEstimate estimate)
    {
        var placed = estimate.Snapshots.Index().Where(snapshot => snapshot.Item.Blockers.Count > 0).ToList();
        string At(Index end) =>
            $"{string.Join(" and ", placed[end].Item.Blockers.Select(b => Place(b.Position)))} in snapshot {placed[end].Index + 1}";
        return estimate.Snapshots.Count == 0
            ? null
            : $"track: a blocker in {placed.Count} of {Wording.Count(estimate.Snapshots.Count, "snapshot")}"
                + placed.Count switch { 0 => "", 1 => $", at {At(0)}", _ => $", from {At(0)} to {At(^1)}" };
    }

    private static string? Diffuse(DiffuseMultipath? diffuse) => diffuse is var (power, decay)
        ? $"diffuse multipath: power {power:G3}{(decay is { } seconds ? $", falling by 1/e in {Quantity.Format(seconds, "s", 3)}" : "")}"
        : null;

    private static string? Ports(ChannelEstimate estimate)
    {
        var logs = estimate.PortGains.Where(Complex.IsFinite).Select(gain => Complex.Log(gain)).ToList();
        double Rms(Func<Complex, double> part) => Math.Sqrt(logs.Average(log => part(log) * part(log)));
        return logs.Count == 0
            ? null
            : $"port errors: {Rms(log => 20 * log.Real / Math.Log(10)):F2} dB and "
                + $"{Rms(log => double.RadiansToDegrees(log.Imaginary)):F1} deg rms";
    }

    private static string? Bend(RailBend? bend) =>
        bend is null ? null : $"bend: the array sags by {Length(bend.Sag)}, sigma {Length(bend.SagSigma)}";

    private static string? Statistics(LargeScaleParameters? all)
    {
        string?[] parts =
        [
            all?.PathLoss is { } loss ? $"path loss {loss:F1} dB" : null,
            all?.DelaySpread is { } delay ? $"delay spread {Quantity.Format(delay, "s", 3)}" : null,
            all?.AngularSpread is { } angle ? $"angular spread {double.RadiansToDegrees(angle):F1} deg" : null,
            all?.KFactor is { } k ? $"K-factor {k:F1} dB" : null,
            all?.DiffuseShare is { } share ? $"diffuse share {100 * share:F1} %" : null,
        ];
        return parts.Any(part => part is not null) ? string.Join(", ", parts.OfType<string>()) : null;
    }

    private static string Place(Point3 p) => $"{p.X:F3}, {p.Y:F3}, {p.Z:F3} m";

    private static string Length(double metres) => Quantity.Format(metres, "m", 3);

    private static string Paths(IReadOnlyList<int> paths) =>
        paths.Count == 0 ? "no path" : $"path{(paths.Count > 1 ? "s" : "")} {string.Join(", ", ElementRange.Runs(paths))}";

    private static string[] Row(PathEstimate path, int index, string blocked) =>
    [
        $"{index + 1}",
        path.LineOfSight ? "user (direct)" : path.Kind.ToString().ToLowerInvariant(),
        $"{double.RadiansToDegrees(path.Angle):F2} deg{(path.Elevation is { } up ? $", {double.RadiansToDegrees(up):F2} up" : "")}",
        path.Range is { } range ? $"{range:F3} m" : "unknown",
        path.Position is { } p ? Place(p) : "unknown",
        path.PositionSigma is { } sigma ? Length(sigma) : "",
        $"{path.Gain.Magnitude:G3}",
        blocked,
    ];

    /// <summary>A tracked path's own visibility is that of most snapshots, so a passing shadow shows only in the snapshots.</summary>
    private static string Blocked(ChannelEstimate estimate, int path)
    {
        IReadOnlyList<double> visibility = estimate.Paths[path].Visibility;
        var runs = ElementRange.Runs(Enumerable.Range(0, visibility.Count).Where(element => visibility[element] < 0.5));
        string elements = string.Join(", ", runs.Take(MostRuns)) + (runs.Count > MostRuns ? $" and {runs.Count - MostRuns} more" : "");
        int shadowed = estimate.Snapshots.Count(snapshot => snapshot.Visibility[path].Any(probability => probability < 0.5));
        return shadowed == 0
            ? runs.Count == 0 ? "none" : elements
            : $"in {shadowed} of {Wording.Count(estimate.Snapshots.Count, "snapshot")}{(runs.Count == 0 ? "" : $", mostly {elements}")}";
    }
}
