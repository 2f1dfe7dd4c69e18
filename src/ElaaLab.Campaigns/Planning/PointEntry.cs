namespace ElaaLab.Campaigns.Planning;

/// <summary>One point as the campaign's file describes it. It needs no plugin and no other file.</summary>
/// <param name="Point">The point.</param>
/// <param name="Lines">Its lines, with the values of <c>over</c> written in.</param>
/// <param name="Settings">The campaign with this point's changes, and without its points.</param>
internal sealed record PointEntry(CampaignPoint Point, YamlMap Lines, Campaign Settings)
{
    /// <summary>The keys of a point that replace the campaign's, or parts of them.</summary>
    public static readonly string[] SettingKeys = ["sweep", "snapshots", "receiver", "calibration", "estimate", "metadata"];

    /// <summary>The index of the transmitter's position, if the campaign has one.</summary>
    public int? Place { get; init; }

    /// <summary>For the first point of a timed repeat: the index of the first of the repeat before, and the time between the two.</summary>
    public (int Point, TimeSpan Every)? Follows { get; init; }

    public bool IsTimed => Lines["every"] is YamlScalar { Text: not null };

    /// <summary>The campaign's notes, and then the point's.</summary>
    public string? Notes => new[] { Settings.Notes, Lines.Text("notes") }.OfType<string>().ToArray() is [_, ..] both
        ? Storable(string.Join('\n', both.Select(text => text.TrimEnd())))
        : null;

    /// <summary>A key may be written nested or with dots. Whichever way, the point's value replaces the campaign's.</summary>
    public IReadOnlyDictionary<string, string> Metadata
    {
        get
        {
            var own = Flatten(Lines["metadata"], "").ToLookup(entry => entry.Key, entry => entry.Text);
            return Flatten(Settings.Metadata?.Lines, "").DistinctBy(entry => Storable(entry.Key))
                .ToDictionary(entry => Storable(entry.Key), entry => Storable(own[entry.Key].LastOrDefault(entry.Text)));
        }
    }

    /// <summary>What the point sets otherwise than the campaign, such as <c>sweep.power: -10 dBm</c>.</summary>
    public string Changes => Storable(string.Join(
        "; ", SettingKeys.Except(["metadata"]).SelectMany(key => Flatten(Lines[key], key)).Select(entry => $"{entry.Key}: {entry.Text}")));

    /// <summary>A text in HDF5 ends at its first zero.</summary>
    private static string Storable(string text) => text.Replace('\0', '\uFFFD');

    private static IEnumerable<(string Key, string Text)> Flatten(YamlValue? value, string key)
    {
        string Below(object? name) => key.Length == 0 ? $"{name}" : $"{key}.{name}";
        return value switch
        {
            YamlScalar one => [(key, one.Text ?? "")],
            YamlMap map => map.Entries.SelectMany(entry => Flatten(entry.Value, Below(entry.Key.Text))),
            YamlList list when list.Items.All(item => item is YamlScalar) =>
                [(key, string.Join(", ", list.Items.Select(item => ((YamlScalar)item).Text)))],
            YamlList list => list.Items.SelectMany((item, index) => Flatten(item, Below(index + 1))),
            _ => [],
        };
    }
}
