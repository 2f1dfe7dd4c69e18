namespace ElaaLab.Campaigns.Resuming;

/// <summary>Finds the changes to a campaign that would make its sweeps differ from those of the run that it resumes.</summary>
internal static class CampaignChanges
{
    /// <summary>Positions closer than this, in metres, are the same.</summary>
    private const double SamePosition = 1e-9;

    /// <summary>
    /// At the top of a device's lines, these may change whether or not its plugin marks them, as one built for 1.0 cannot.
    /// </summary>
    private static readonly string[] ConnectionKeys = ["resource", "timeout", "sweep_timeout", "travel_timeout"];

    /// <summary>The dotted keys that differ. The points are not compared.</summary>
    public static IEnumerable<string> Between(RunManifest run, CampaignPlan now)
    {
        Campaign before = run.Parse();
        var hashes = Fingerprints.Of(run.Campaign, now);
        bool SameFile(string key) => hashes.Any(hash => Names.Same(hash.Key, key) && run.Fingerprints.Contains(hash));
        ScanOrder usual = new ScanPlan(now).DefaultOrder;
        IEnumerable<(string, string)> Scan(Campaign file) =>
        [
            .. YamlMeaning.Of(file.Sweep, "sweep"), .. YamlMeaning.Of(file.Snapshots, "snapshots"), .. YamlMeaning.Of(file.Drift, "drift"),
            .. YamlMeaning.Of(file.Snapshots > 1 ? file.Order ?? usual : null, "order"),
        ];

        bool sameArray = before.Array.File is null ? Same(before.Array.Geometry("."), now.Bench.Array) : SameFile("array");
        bool sameCalibration = before.Calibration is null ? now.CalibrationFile is null : SameFile("calibration");
        return
        [
            .. sameArray ? [] : new[] { "array" },
            .. sameCalibration ? [] : new[] { "calibration" },
            .. YamlMeaning.Differences(Scan(before), Scan(now.Campaign)),
            .. Device("receiver", before.Receiver, now.Receiver.Plugin, now.Receiver.Options),
            .. Device("selector", before.Selector, now.Selector?.Plugin, now.Selector?.Options),
        ];
    }

    /// <summary>
    /// What a sweep depends on: the band, the array and the devices' options. It is put by its meaning, which outlasts a
    /// rewording of the file, and by the file's text, which outlasts a plugin's new option.
    /// </summary>
    public static IReadOnlyList<string> Setups(CampaignPlan plan) =>
    [
        string.Join('\n', [
            .. YamlMeaning.Of(plan.Campaign.Sweep, "sweep"), .. YamlMeaning.Of(plan.Bench.Array.Positions, "array"),
            .. Settings(plan.Receiver.Options, plan.Receiver.Name), .. Settings(plan.Selector?.Options, plan.Selector?.Name ?? "")]),
        string.Join('\n', Fingerprints.Of(plan.Text, plan)
            .Where(key => key.Key.ToUpperInvariant() is "SWEEP" or "ARRAY" or "RECEIVER" or "SELECTOR").Select(key => key.Value).Order()),
    ];

    private static IEnumerable<(string Key, string Value)> Settings(object? options, string key) =>
        YamlMeaning.Of(options, key).Where(setting => !ConnectionKeys.Any(free => setting.Key == $"{key}.{free}"));

    private static bool Same(ArrayGeometry a, ArrayGeometry b) =>
        a.Count == b.Count && a.Positions.Zip(b.Positions).All(pair => pair.First.DistanceTo(pair.Second) < SamePosition);

    private static IEnumerable<string> Device(string role, DeviceSection? before, Plugin? plugin, object? options)
    {
        if (before is null || plugin is null || !Names.Same(before.Plugin, plugin.Name))
        {
            return before is null && plugin is null ? [] : [role];
        }

        try
        {
            return YamlMeaning.Differences(Settings(plugin.Bind(before.Lines), role), Settings(options, role));
        }
        catch (InputException)
        {
            // The plugin itself has changed, and no longer takes the old lines.
            return [role];
        }
    }
}
