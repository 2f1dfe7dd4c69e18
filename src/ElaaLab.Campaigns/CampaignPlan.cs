using ElaaLab.Calibration;

namespace ElaaLab.Campaigns;

/// <summary>A campaign with its plugins found, its other files read, and everything checked that needs no device.</summary>
public sealed class CampaignPlan
{
    private readonly YamlMap lines;
    private readonly Dictionary<string, ReceiverSetup> setups = [];
    private readonly Dictionary<string, LoadedCalibration> calibrations = [];

    /// <summary>Checks a campaign.</summary>
    /// <param name="campaign">The campaign.</param>
    /// <param name="plugins">The host's plugins.</param>
    /// <param name="resumed">The run that it is to go on with, whose files keep their names.</param>
    /// <param name="calibrated">Whether to load the calibrations, which otherwise need not exist.</param>
    internal CampaignPlan(Campaign campaign, PluginCatalog plugins, RunManifest? resumed = null, bool calibrated = true)
    {
        (Campaign, Text, lines) = (campaign, campaign.ToYaml(), campaign.Lines);

        // Values that were set in code meet the same rules as a file's.
        lines.Bind<Campaign>("a campaign");
        Name = string.IsNullOrWhiteSpace(campaign.Name) ? Path.GetFileNameWithoutExtension(campaign.Path) : campaign.Name;
        IReadOnlyList<PointEntry> entries = PointList.Of(campaign, Name, name => resumed?.FileNameOf(name));
        Points = [.. entries.Select(entry => entry.Point)];

        string folder = Path.GetDirectoryName(Path.GetFullPath(campaign.Path))!;
        ArrayGeometry? places = At("transmitter", () => campaign.Transmitter is { } section ? new ArrayGeometry(section.Places()) : null);
        Bench = new(campaign.Sweep, At("array", () => campaign.Array.Geometry(folder)))
        {
            Snapshots = campaign.Snapshots,
            Points = [.. Points.Select(point => point.Name)],
            Transmitters = places is null ? [] : [.. entries.Select(entry => places.Positions[entry.Place!.Value])],
            Folder = folder,
        };
        Setup = SetupOf(campaign, lines, plugins);
        Map = MapChannels();
        Selector = campaign.Selector is null
            ? null
            : plugins.Configure<IElementSelector>(campaign.Selector.Lines, Bench with { Array = Map.Stops });
        Transmitter = places is null
            ? null
            : plugins.Configure<IElementSelector>(campaign.Transmitter!.Selector.Lines, Bench with { Array = places });
        CheckScan();
        Start = At("start", () => campaign.Start is { } start ? StartTime.Parse(start, DateTimeOffset.UtcNow, TimeZoneInfo.Local) : null);
        PointPlans = [.. entries.Select(entry => new PointPlan(
            entry, SetupOf(entry.Settings, entry.Lines, plugins), calibrated ? CalibrationOf(entry) : null))];
        Forecast = Forecast.Of(this);
    }

    /// <summary>The campaign as it was given.</summary>
    public Campaign Campaign { get; }

    /// <summary>Its name, or else its file's.</summary>
    public string Name { get; }

    /// <summary>Its points in order, with repeats written out.</summary>
    public IReadOnlyList<CampaignPoint> Points { get; }

    /// <summary>What it asks of its devices, at the points that change nothing.</summary>
    public Bench Bench { get; }

    /// <summary>What it will take, and what may spoil it.</summary>
    public Forecast Forecast { get; internal set; }

    internal string Text { get; }

    /// <summary>The receiver at the points that change nothing.</summary>
    internal ReceiverSetup Setup { get; }

    internal ConfiguredDevice<IReceiver> Receiver => Setup.Receiver;

    internal ConfiguredDevice<IElementSelector>? Selector { get; }

    internal ConfiguredDevice<IElementSelector>? Transmitter { get; }

    internal ChannelMap Map { get; }

    internal StartTime? Start { get; }

    internal IReadOnlyList<PointPlan> PointPlans { get; }

    internal IReadOnlyCollection<LoadedCalibration> Calibrations => calibrations.Values;

    internal IReadOnlyDictionary<string, string> Provenance => new Dictionary<string, string>
    {
        ["software"] = Software.NameAndVersion,
        ["campaign_name"] = Name,
        ["campaign"] = Text,
        ["campaign_sha256"] = ContentHash.OfText(Text),
    };

    /// <summary>The point that has this name, or whose files have, or else null.</summary>
    public CampaignPoint? FindPoint(string name) =>
        Points.FirstOrDefault(point => point.Name == name) ?? Points.FirstOrDefault(point => point.FileName == name);

    /// <summary>The campaign's keys as they are at a point, with the point's changes.</summary>
    public Campaign SettingsAt(CampaignPoint point) => PointPlans[point.Index].Entry.Settings;

    /// <summary>Runs <paramref name="check"/>, and places any <see cref="InputException"/> at the line of a top-level key.</summary>
    public T At<T>(string key, Func<T> check) => At(lines[key] ?? lines, "", check);

    /// <summary>As for a top-level key, but a point that changes anything, or has a transmitter, is named, with its own line.</summary>
    public T At<T>(CampaignPoint point, string key, Func<T> check) =>
        PointPlans[point.Index].Entry is var entry && entry.Changes.Length == 0 && entry.Place is null
            ? At(key, check)
            : At(entry.Lines[key] ?? entry.Lines, $"At the point '{point.Name}': ", check);

    private static T At<T>(YamlValue place, string prefix, Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException error)
        {
            throw place.Error(prefix + error.Message);
        }
    }

    private InputException Error(string key, string message) => (lines[key] ?? lines).Error(message);

    /// <summary>The receiver for <paramref name="settings"/>, which are the campaign's or those of the point at these lines.</summary>
    private ReceiverSetup SetupOf(Campaign settings, YamlMap own, PluginCatalog plugins)
    {
        string key = string.Join('\n', [.. YamlMeaning.Of(settings.Sweep, "sweep"), settings.Snapshots, settings.Receiver.Lines.Canonical]);
        if (setups.TryGetValue(key, out ReceiverSetup? known))
        {
            return known;
        }

        int elements = Bench.Array.Count, snapshots = settings.Snapshots;
        if ((long)elements * snapshots > Journal.MaxSweeps)
        {
            throw (own["snapshots"] ?? own).Error(
                $"{elements} elements and {snapshots} snapshots are more than the limit of {Journal.MaxSweeps} sweeps at a point.");
        }

        // A sweep that the receiver refuses is reported at the point that asks for it.
        YamlMap receiver = setups.Count == 0 ? settings.Receiver.Lines : settings.Receiver.Lines with { File = own.File, Line = own.Line };
        Bench bench = Bench with { Sweep = settings.Sweep, Snapshots = snapshots };
        var setup = new ReceiverSetup(bench, plugins.Configure<IReceiver>(receiver, bench));
        static (int, bool, bool) Reach(DevicePlan plan) => (plan.Channels, plan.ReachesAllElements, plan.Replays);
        return setups[key] = setups.Count == 0 || Reach(setup.Receiver.Plan) == Reach(Receiver.Plan)
            ? setup
            : throw own.Error("A point can change the receiver's settings, but not its channels or the source of its sweeps.");
    }

    private LoadedCalibration? CalibrationOf(PointEntry entry)
    {
        if (entry.Settings.Calibration is not { } name)
        {
            return null;
        }

        string file = Path.Combine(Bench.Folder, name);
        LoadedCalibration Load() => RfCalibration.Load(file) is var terms && terms.IsShared && Map.Channels > 1
            ? throw new InputException(
                $"{name} is for one cable that serves every element, but the receiver has {Map.Channels} channels, each with its own. "
                + "Calibrate without --shared, which on a stage is quickest over the air.")
            : new(name, terms, File.ReadAllBytes(file));
        return calibrations[name] =
            calibrations.GetValueOrDefault(name) ?? At(entry.Lines["calibration"] ?? lines["calibration"]!, "", Load);
    }

    private ChannelMap MapChannels()
    {
        int elements = Bench.Array.Count, channels = Receiver.Plan.Channels;
        string has = $"The receiver '{Receiver.Name}' measures {(channels == 1 ? "one element" : $"{channels} elements")} at a time";
        if (channels < 1 || (Campaign.Selector is null && elements != channels && !(channels == 1 && Receiver.Plan.ReachesAllElements)))
        {
            string remedy = elements > channels ? "Add a 'selector', such as { plugin: manual }." : "Give each channel an element.";
            throw Error("receiver", $"{has}, and the array has {elements}. {remedy}");
        }

        return (channels, Campaign.Channels) switch
        {
            _ when elements % channels != 0 => throw Error("array", $"{has}, so the array needs a multiple of {channels}, not {elements}."),
            (1, not null) => throw Error("channels", $"{has}, so leave out 'channels'."),
            ( > 1, null) when elements > channels => throw Error(
                "selector",
                $"{has}. Add 'channels: blocks' if the first channel has elements {new ElementRange(1, elements / channels)}, "
                + $"or 'channels: interleaved' if it has elements 1, {channels + 1} and so on."),
            _ => new(Bench.Array, channels, Campaign.Channels ?? ChannelLayout.Blocks),
        };
    }

    private void CheckScan()
    {
        if (Selector is { Plan.Switches: false } && Map.Channels > 1)
        {
            // A hundredth of a wavelength is 3.6 degrees of phase.
            At("channels", () =>
            {
                Map.CheckRigid(Physics.SpeedOfLight / Bench.Sweep.Stop / 100);
                return true;
            });
        }

        if (Campaign is { Until: not null, Order: not (null or ScanOrder.Passes) })
        {
            throw Error("until", "'until' needs 'order: passes', since in any other order the first sweeps do not cover the aperture.");
        }

        if (Campaign.Drift is not null && Receiver.Plan.Replays)
        {
            throw Error(
                "drift",
                $"The receiver '{Receiver.Name}' replays captures, so it cannot visit the reference again, and would see a drift that "
                + "never happened. Leave out 'drift'.");
        }

        if (Campaign.Drift?.Element > Bench.Array.Count)
        {
            throw Error("drift", $"The reference is element {Campaign.Drift.Element}, but the array has {Bench.Array.Count}.");
        }
    }
}
