using System.Globalization;

namespace ElaaLab.Cli.Terminal;

/// <summary>What a dry run prints.</summary>
internal static class CampaignText
{
    public static void Print(CampaignPlan plan)
    {
        var (campaign, forecast) = (plan.Campaign, plan.Forecast);
        int prompts = plan.Points.Count(point => point.Prompt is not null);
        string waiting = prompts == 0 ? "" : $", and the operator's time at {Wording.Count(prompts, "prompt")}";
        string duration = forecast.Duration is { } time
            ? Wording.Duration(time) + waiting
            : "unknown: a device's speed is known only after it is opened";
        Campaign[] settings = [.. plan.Points.Select(plan.SettingsAt).DistinctBy(one => (one.Sweep, one.Snapshots))];
        string snapshots = settings.DistinctBy(one => one.Snapshots).ToArray() is [var all]
            ? $" ({Wording.Count(all.Snapshots, "snapshot")} of each element)"
            : "";
        string extra = forecast.ExtraTravel > 0 ? $", which is {Metres(forecast.ExtraTravel)} more than one pass along the array" : "";
        (string Label, string? Text)[] rows =
        [
            ("campaign", plan.Name),
            ("devices", campaign.Receiver.Plugin + (campaign.Selector is { } selector ? $" behind {selector.Plugin}" : "")),
            ("transmitter", campaign.Transmitter is { } transmitter
                ? $"{transmitter.Selector.Plugin}, at {Wording.Count(plan.Bench.Transmitters.Distinct().Count(), "position")}"
                : null),
            ("array", Array(plan.Bench.Array)),
            .. settings.Select(one => Band(one.Sweep.Frequencies())).Distinct().Select(band => ("band", band)),
            ("points", string.Join(", ", plan.Bench.Points)),
            ("sweeps", $"{forecast.Sweeps}{snapshots}"),
            ("duration", duration),
            ("disk space", Quantity.Format(forecast.Bytes, "B", 3)),
            ("until", campaign.Until is { } until
                ? $"the user is known to {Metres(until.PositionSigma)}; the other figures are for whole scans"
                : null),
            ("travel", forecast.Travel is { } travel ? Metres(travel) + extra : null),
            ("start", campaign.Start is null
                ? null
                : $"in {Wording.Duration(forecast.Delay)}, at {Clock(DateTimeOffset.Now + forecast.Delay)}"),
            ("waits", forecast.Waiting > TimeSpan.Zero ? $"{Wording.Duration(forecast.Waiting)} between repeats" : null),
            .. campaign.Hooks.Given.Select(hook => ("hook", $"{hook.Key}: {string.Join(' ', hook.Command.Select(Quoted))}")),
        ];
        Messages.Table("", rows.Where(row => row.Text is not null).Select(row => new[] { row.Label, row.Text! }));
        Messages.Warn(forecast.Warnings);
    }

    public static string Clock(DateTimeOffset time) => time.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string Array(ArrayGeometry array) => array.Count == 1
        ? "1 element"
        : $"{array.Count} elements{Shape(array.Neighbours.Topology)}, "
            + $"{Quantity.Format(array.Neighbours.Spacing, "m", 3)} apart, {Quantity.Format(array.Aperture, "m", 3)} across";

    public static string Band(IReadOnlyList<double> frequencies) => frequencies.Count == 1
        ? $"1 tone at {Quantity.Format(frequencies[0], "Hz")}"
        : $"{frequencies.Count} tones from {Quantity.Format(frequencies[0], "Hz")} to {Quantity.Format(frequencies[^1], "Hz")}";

    private static string Metres(double length) => Quantity.Format(length, "m", 3);

    private static string Quoted(string word) => word.Length == 0 || word.Any(char.IsWhiteSpace) ? $"\"{word}\"" : word;

    private static string Shape(ArrayTopology topology) => topology switch
    {
        ArrayTopology.Chain => " in a row",
        ArrayTopology.Ring => " in a circle",
        _ => "",
    };
}
