namespace ElaaLab.Campaigns.Planning;

/// <summary>Writes out a campaign's points: each entry for each repeat, each value of <c>over</c> and each transmitter position.</summary>
internal sealed class PointList
{
    private static readonly string[] VariableKeys = [.. PointEntry.SettingKeys, "transmitter", "prompt", "notes"];
    private static readonly string[] EvenSweepKeys = ["start", "stop", "points"];

    private readonly List<PointEntry> points = [];
    private readonly YamlMap common;
    private readonly Campaign campaign;
    private readonly Func<string, string?> keptFileName;
    private readonly int places;

    private PointList(Campaign campaign, Func<string, string?> keptFileName) => (this.campaign, this.keptFileName, common, places) =
        (campaign, keptFileName, campaign.Lines.Without("points"), campaign.Transmitter?.Places().Count ?? 0);

    /// <summary>The points that a campaign lists, or else one with the campaign's name.</summary>
    /// <param name="campaign">The campaign.</param>
    /// <param name="name">Its name.</param>
    /// <param name="keptFileName">Gives the name that a point's files have in a run that is being resumed, if it has one.</param>
    /// <exception cref="InputException">A point has a mistake. The message names its line.</exception>
    public static IReadOnlyList<PointEntry> Of(Campaign campaign, string name, Func<string, string?> keptFileName)
    {
        var list = new PointList(campaign, keptFileName);
        IReadOnlyList<YamlValue> entries = campaign.Points.Count == 0
            ? [new YamlScalar(list.common.File, list.common.Line, name)]
            : Items(campaign.Lines["points"]!);
        foreach (YamlValue entry in entries)
        {
            list.Add(entry as YamlMap ?? new YamlMap(entry.File, entry.Line, []).Set("name", entry));
        }

        list.RefuseTwins(point => CampaignPoint.SafeFileName(point.Name));
        list.RefuseTwins(point => point.FileName);
        return list.points;
    }

    /// <summary>A campaign's lines, with each point's <c>estimate: off</c> or <c>on</c> written as a key that can be merged.</summary>
    public static YamlMap WithEstimatesAsKeys(YamlMap campaign) => campaign["points"] switch
    {
        YamlList list => campaign.Set("points", list with { Items = [.. list.Items.Select(WithEstimateAsKeys)] }),
        YamlMap only => campaign.Set("points", WithEstimateAsKeys(only)),
        _ => campaign,
    };

    private static YamlValue WithEstimateAsKeys(YamlValue entry) =>
        entry is YamlMap map && map["estimate"] is YamlScalar { Text: not null } on
            ? map.Set("estimate", new YamlMap(on.File, on.Line, []).Set("enabled", on))
            : entry;

    private static IReadOnlyList<YamlValue> Items(YamlValue value) => value is YamlList list ? list.Items : [value];

    private static PointSection Checked(YamlMap lines) => lines.Bind<PointSection>("a point") switch
    {
        { Every: not null, Repeat: null } => throw lines["every"]!.Error("'every' is the time between repeats, so it needs 'repeat'."),
        { Transmitter: [] } => throw lines["transmitter"]!.Error("'transmitter' needs the number of a position, such as 2 or 1-4."),
        { Receiver.Lines: var keys } when keys["plugin"] is { } plugin =>
            throw plugin.Error("A point can change the receiver's settings, but not its 'plugin'."),
        var point => point,
    };

    /// <summary>Keys are merged, null takes a key away, numbers are a list's items, and anything else replaces what was there.</summary>
    private static YamlValue Merged(YamlValue? old, YamlValue change) => (old, change) switch
    {
        (YamlList list, YamlMap { Entries: [_, ..] } numbered) when numbered.Entries.All(entry => int.TryParse(entry.Key.Text, out _)) =>
            numbered.Entries.Aggregate((YamlValue)list, (items, entry) => items.With(
                entry.Key.Text!, Merged(list.Items.ElementAtOrDefault(int.Parse(entry.Key.Text!, null) - 1), entry.Value))),
        (YamlMap before, YamlMap changes) => changes.Entries.Aggregate(
            before with { File = change.File, Line = change.Line },
            (map, entry) => entry.Value is YamlScalar { Text: null }
                ? map.Without(entry.Key.Text ?? "")
                : map.Set(entry.Key.Text ?? "", Merged(map[entry.Key.Text ?? ""], entry.Value))),
        _ => change,
    };

    /// <summary>The entry's lines for each value of its <c>over</c>.</summary>
    private static YamlMap[] Variants(YamlMap entry, YamlMap over)
    {
        int count = over.Entries is [var first, ..]
            ? Items(first.Value).Count
            : throw over.Error("'over' needs a key, such as sweep.power.");
        foreach (var (key, values) in over.Entries)
        {
            string section = (key.Text ?? "").Split('.')[0];
            if (!VariableKeys.Any(known => Names.Same(known, section)))
            {
                throw key.Error($"'{section}' cannot change from point to point. {Names.Suggest(section, VariableKeys)}");
            }

            if (values is not YamlList { Items.Count: > 0 and <= CampaignPoint.MaxPoints } list || list.Items.Count != count)
            {
                throw values.Error(
                    $"Each key of 'over' needs a list of 1 to {CampaignPoint.MaxPoints} values, as in sweep.power: [-20 dBm, -10 dBm], "
                    + "and the lists must be equally long.");
            }
        }

        return [.. Enumerable.Range(0, count).Select(index => over.Entries.Aggregate(
            entry.Without("over"), (lines, key) => (YamlMap)WithEstimateAsKeys(lines.With(key.Key.Text!, Items(key.Value)[index]))))];
    }

    private void RefuseTwins(Func<CampaignPoint, string> fileName)
    {
        var twins = points.GroupBy(one => fileName(one.Point), StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1);
        if (twins?.ToArray() is [var first, var second, ..])
        {
            throw second.Lines.Error(
                $"The points '{first.Point.Name}' and '{second.Point.Name}' would both be saved as {twins.Key}.h5. Rename one.");
        }
    }

    private void Add(YamlMap entry)
    {
        var section = Checked(entry);
        YamlMap[] variants = section.Over is { } over ? Variants(entry, over.Lines) : [entry];
        var round = variants.SelectMany((lines, index) => OfVariant(lines, section.Over is null ? [] : [new(index + 1, variants.Length)]))
            .Take(CampaignPoint.MaxPoints + 1).ToList();
        if (points.Count + ((long)round.Count * (section.Repeat ?? 1)) > CampaignPoint.MaxPoints)
        {
            throw entry.Error($"A campaign may have up to {CampaignPoint.MaxPoints} points.");
        }

        for (int repeat = 1; repeat <= (section.Repeat ?? 1); repeat++)
        {
            foreach (var (index, (lines, settings, place, own)) in round.Index())
            {
                Number[] numbers = section.Repeat is { } repeats ? [new(repeat, repeats), .. own] : own;
                string name = section.Name + string.Concat(numbers.Select(number => $"-{number.Value}"));
                string file = keptFileName(name)
                    ?? CampaignPoint.SafeFileName(section.Name + string.Concat(numbers.Select(number => $"-{number.Padded}")));
                points.Add(new(new(points.Count, name, file, lines.Text("prompt")), lines, settings)
                {
                    Place = place,
                    Follows = section.Every is { } every && repeat > 1 && index == 0 ? (points.Count - round.Count, every) : null,
                });
            }
        }
    }

    private IEnumerable<(YamlMap Lines, Campaign Settings, int? Place, Number[] Numbers)> OfVariant(YamlMap lines, Number[] numbers)
    {
        IReadOnlyList<ElementRange>? named = Checked(lines).Transmitter;
        if (named?.FirstOrDefault(range => range.Last > places) is { Last: > 0 } beyond)
        {
            throw lines["transmitter"]!.Error(places == 0
                ? "A point can choose a position of the campaign's 'transmitter', but the campaign has none."
                : $"The point names position {beyond.Last}, but the transmitter has {places}.");
        }

        YamlMap changes = lines with
        {
            Entries = [.. lines.Entries.Where(entry => PointEntry.SettingKeys.Any(key => Names.Same(key, entry.Key.Text)))],
        };
        Campaign settings = changes.Entries is [] ? campaign : Merged(Beneath(changes), changes).Bind<Campaign>("a campaign");
        int[] chosen = [.. named?.SelectMany(range => range.Indices).Take(CampaignPoint.MaxPoints + 1) ?? Enumerable.Range(0, places)];
        return chosen.Length > 1
            ? chosen.Select(place => (lines, settings, (int?)place, (Number[])[.. numbers, new(place + 1, places)]))
            : [(lines, settings, chosen is [var only] ? only : null, numbers)];
    }

    /// <summary>The campaign's lines, without its frequencies if the point gives all of its own, which may be in the other form.</summary>
    private YamlMap Beneath(YamlMap changes) =>
        changes["sweep"] is YamlMap own && (own["segments"] is not null || EvenSweepKeys.All(key => own[key] is not null))
            ? common.Set("sweep", ((YamlMap)common["sweep"]!).Without([.. EvenSweepKeys, "segments"]))
            : common;

    private readonly record struct Number(int Value, int Highest)
    {
        /// <summary>As wide as the highest, so that files sort.</summary>
        public string Padded => $"{Value}".PadLeft($"{Highest}".Length, '0');
    }
}
