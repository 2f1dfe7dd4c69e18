namespace ElaaLab.Cli.Terminal;

/// <summary>What a dry run prints.</summary>
internal static class CampaignText
{
    public static void Print(CampaignPlan plan)
    {
        Forecast forecast = plan.Forecast;
        int prompts = plan.Points.Count(point => point.Prompt is not null);
        string waiting = prompts == 0 ? "" : $", and the operator's time at {Wording.Count(prompts, "prompt")}";
        string duration = forecast.Duration is { } time
            ? Wording.Duration(time) + waiting
            : "unknown: a device cannot tell its pace without being opened";
        Messages.Table("",
        [
            ["campaign", plan.Name],
            ["devices", plan.Campaign.Receiver.Plugin + (plan.Campaign.Selector is { } selector ? $" behind {selector.Plugin}" : "")],
            ["array", Array(plan.Bench.Array)],
            ["band", Band(plan.Bench.Sweep.Frequencies())],
            ["points", string.Join(", ", plan.Bench.Points)],
            ["sweeps", $"{forecast.Sweeps} ({Wording.Count(plan.Bench.Snapshots, "snapshot")} of each element)"],
            ["duration", duration],
            ["disk space", Quantity.Format(forecast.Bytes, "B", 3)],
        ]);
        Messages.Warn(forecast.Warnings);
    }

    public static string Array(ArrayGeometry array) => array.Count == 1
        ? "1 element"
        : $"{array.Count} elements{Shape(array.Neighbours.Topology)}, "
            + $"{Quantity.Format(array.Neighbours.Spacing, "m", 3)} apart, {Quantity.Format(array.Aperture, "m", 3)} across";

    public static string Band(IReadOnlyList<double> frequencies) => frequencies.Count == 1
        ? $"1 tone at {Quantity.Format(frequencies[0], "Hz")}"
        : $"{frequencies.Count} tones from {Quantity.Format(frequencies[0], "Hz")} to {Quantity.Format(frequencies[^1], "Hz")}";

    private static string Shape(ArrayTopology topology) => topology switch
    {
        ArrayTopology.Chain => " in a row",
        ArrayTopology.Ring => " in a circle",
        _ => "",
    };
}
