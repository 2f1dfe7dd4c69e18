using ElaaLab.Campaigns;

namespace ElaaLab.Cli.Terminal;

/// <summary>What a dry run prints.</summary>
internal static class CampaignText
{
    public static void Print(Campaign campaign, Forecast forecast)
    {
        int prompts = campaign.Points.Count(point => point.Prompt is not null);
        string waiting = prompts == 0 ? "" : $", and the operator's time at {Messages.Count(prompts, "prompt")}";
        string duration = forecast.Duration is { } time
            ? Files.Durations.Format(time) + waiting
            : "unknown: a device cannot tell its pace without being opened";
        Messages.Table("",
        [
            ["campaign", campaign.Name],
            ["devices", campaign.Receiver.Name + (campaign.Selector is { } selector ? $" behind {selector.Name}" : "")],
            ["array", Array(campaign.Bench.Array)],
            ["band", Band(campaign.Bench.Sweep.Frequencies())],
            ["points", string.Join(", ", campaign.Bench.Points)],
            ["sweeps", $"{forecast.Sweeps} ({Messages.Count(campaign.Bench.Snapshots, "snapshot")} of each element)"],
            ["duration", duration],
            ["disk space", Forecast.Rounded(forecast.Bytes, "B")],
        ]);
        Messages.Warn(forecast.Warnings);
    }

    public static string Array(ArrayGeometry array) => array.Count == 1
        ? "1 element"
        : $"{array.Count} elements{Shape(array.Neighbours.Topology)}, "
            + $"{Forecast.Rounded(array.Neighbours.Spacing, "m")} apart, {Forecast.Rounded(array.Aperture, "m")} across";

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
