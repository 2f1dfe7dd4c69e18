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
        ScanOrder? Order(Campaign file) => (file.Order ?? ScanPlan.DefaultOrder(file, now)) is var order
            && (order == ScanOrder.Passes || now.PointPlans.Any(point => point.Setup.Bench.Snapshots > 1)) ? order : null;
        IEnumerable<(string, string)> Scan(Campaign file) =>
        [
            .. Sweeps(file), .. YamlMeaning.Of(file.Drift, "drift"),
            .. YamlMeaning.Of(now.Map.Stops.Count > 1 ? file.Channels : null, "channels"),
            .. YamlMeaning.Of(Order(file), "order"),
        ];

        bool sameArray = before.Array.File is null ? Same(before.Array.Geometry("."), now.Bench.Array) : SameFile("array");
        bool sameCalibration = before.Calibration is null ? now.Campaign.Calibration is null : SameFile("calibration");

        // A stage's readings are given for the first position, so that one never changes.
        bool samePlace = Same(before.Transmitter?.Places()[0], now.Campaign.Transmitter?.Places()[0]);
        return
        [
            .. sameArray ? [] : new[] { "array" },
            .. sameCalibration ? [] : new[] { "calibration" },
            .. samePlace ? [] : new[] { "transmitter.positions" },
            .. Device("transmitter.selector", before.Transmitter?.Selector, now.Transmitter?.Plugin, now.Transmitter?.Options),
            .. YamlMeaning.Differences(Scan(before), Scan(now.Campaign)),
            .. Device("receiver", before.Receiver, now.Receiver.Plugin, now.Receiver.Options),
            .. Device("selector", before.Selector, now.Selector?.Plugin, now.Selector?.Options),
        ];
    }

    /// <summary>The dotted keys that differ at one point, in a campaign whose own keys do not.</summary>
    public static IEnumerable<string> Between(RunManifest run, PointEntry before, PointPlan now)
    {
        ConfiguredDevice<IReceiver> receiver = now.Setup.Receiver;
        bool sameCalibration = (before.Settings.Calibration, now.Calibration) switch
        {
            (null, null) => true,
            ({ } name, { } loaded) => run.Fingerprints.GetValueOrDefault(Fingerprints.KeyOf(name), loaded.Hash) == loaded.Hash,
            _ => false,
        };
        bool samePlace = before.Place == now.Entry.Place
            && (before.Place is not { } place || Same(before.Settings.Transmitter!.Places()[place], now.Transmitter?.Position));
        return
        [
            .. sameCalibration ? [] : new[] { "calibration" },
            .. samePlace ? [] : new[] { "transmitter" },
            .. YamlMeaning.Differences(Sweeps(before.Settings), Sweeps(now.Entry.Settings)),
            .. Device("receiver", before.Settings.Receiver, receiver.Plugin, receiver.Options),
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
            .. YamlMeaning.Of(plan.Campaign.Channels, "channels"),
            .. Settings(plan.Receiver.Options, plan.Receiver.Name), .. Settings(plan.Selector?.Options, plan.Selector?.Name ?? "")]),
        string.Join('\n', Fingerprints.Of(plan.Text, plan)
            .Where(key => key.Key.ToUpperInvariant() is "SWEEP" or "ARRAY" or "RECEIVER" or "SELECTOR" or "CHANNELS")
            .Select(key => key.Value).Order()),
    ];

    private static IEnumerable<(string Key, string Value)> Settings(object? options, string key) =>
        YamlMeaning.Of(options, key).Where(setting => !ConnectionKeys.Any(free => setting.Key == $"{key}.{free}"));

    private static IEnumerable<(string Key, string Value)> Sweeps(Campaign file) =>
        [.. YamlMeaning.Of(file.Sweep, "sweep"), .. YamlMeaning.Of(file.Snapshots, "snapshots")];

    private static bool Same(Point3? a, Point3? b) => a is { } one && b is { } other ? one.DistanceTo(other) < SamePosition : a == b;

    private static bool Same(ArrayGeometry a, ArrayGeometry b) =>
        a.Count == b.Count && a.Positions.Zip(b.Positions).All(pair => Same(pair.First, pair.Second));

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
