using ElaaLab.Estimation;

namespace ElaaLab.Cli.Terminal;

/// <summary>An estimate as a table of paths with their blocked elements.</summary>
internal static class EstimateText
{
    private const int MostRuns = 8;

    public static void Print(string name, ChannelEstimate estimate)
    {
        Console.WriteLine(Messages.Plain(
            $"{name}: {Wording.Count(estimate.Paths.Count, "path")}, {100 * estimate.Explained:F1} % of the energy explained, "
            + $"noise variance {estimate.NoiseVariance:G3} ({estimate.Method})"));
        if (estimate.Paths.Count > 0)
        {
            Messages.Table(
                "  ",
                estimate.Paths.Select(Row).Prepend(["path", "kind", "angle", "range", "position (x, y, z)", "sigma", "gain", "blocked"]));
        }

        if (estimate.Diffuse is var (power, decay))
        {
            string falling = decay is { } seconds ? $", falling by 1/e in {Quantity.Format(seconds, "s", 3)}" : "";
            Console.WriteLine(Messages.Plain($"  diffuse multipath: power {power:G3}{falling}"));
        }

        foreach (string warning in estimate.Warnings)
        {
            Console.WriteLine(Messages.Plain($"  warning: {warning}"));
        }
    }

    private static string[] Row(PathEstimate path, int index) =>
    [
        $"{index + 1}",
        path.LineOfSight ? "user" : "scatterer",
        $"{double.RadiansToDegrees(path.Angle):F2} deg{(path.Elevation is { } up ? $", {double.RadiansToDegrees(up):F2} up" : "")}",
        path.Range is { } range ? $"{range:F3} m" : "unknown",
        path.Position is { } p ? $"{p.X:F3}, {p.Y:F3}, {p.Z:F3} m" : "unknown",
        path.PositionSigma is { } sigma ? Quantity.Format(sigma, "m", 3) : "",
        $"{path.Gain.Magnitude:G3}",
        Blocked(path.Visibility),
    ];

    private static string Blocked(IReadOnlyList<double> visibility)
    {
        var runs = ElementRange.Runs(Enumerable.Range(0, visibility.Count).Where(element => visibility[element] < 0.5));
        return runs.Count == 0
            ? "none"
            : string.Join(", ", runs.Take(MostRuns)) + (runs.Count > MostRuns ? $" and {runs.Count - MostRuns} more" : "");
    }
}
