using ElaaLab.Calibration;

namespace ElaaLab.Campaigns;

/// <summary>A campaign with its plugins found, its other files read, and everything checked that needs no device.</summary>
public sealed class CampaignPlan
{
    private readonly YamlMap lines;

    internal CampaignPlan(Campaign campaign, PluginCatalog plugins, string? runFolder = null)
    {
        (Campaign, Text, lines) = (campaign, campaign.ToYaml(), campaign.Lines);

        // Values that were set in code meet the same rules as a file's.
        lines.Bind<Campaign>("a campaign");
        Name = string.IsNullOrWhiteSpace(campaign.Name) ? Path.GetFileNameWithoutExtension(campaign.Path) : campaign.Name;
        Points = At("points", () => CampaignPoint.From(campaign, Name));

        string folder = Path.GetDirectoryName(Path.GetFullPath(campaign.Path))!;
        Bench = new(campaign.Sweep, At("array", () => campaign.Array.Geometry(folder)))
        {
            Snapshots = campaign.Snapshots,
            Points = [.. Points.Select(point => point.Name)],
            Folder = folder,
        };
        Receiver = plugins.Configure<IReceiver>(campaign.Receiver.Lines, Bench);
        Selector = campaign.Selector is null ? null : plugins.Configure<IElementSelector>(campaign.Selector.Lines, Bench);
        CheckScan();

        if (campaign.Calibration is { } name)
        {
            string file = Path.Combine(folder, name);
            Calibration = At("calibration", () => RfCalibration.Load(file));
            CalibrationFile = File.ReadAllBytes(file);
        }

        Forecast = Forecast.Of(this, runFolder);
    }

    /// <summary>The campaign as it was given.</summary>
    public Campaign Campaign { get; }

    /// <summary>Its name, or else its file's.</summary>
    public string Name { get; }

    /// <summary>Its points in order, with repeats written out.</summary>
    public IReadOnlyList<CampaignPoint> Points { get; }

    /// <summary>What it asks of its devices.</summary>
    public Bench Bench { get; }

    /// <summary>What it will take, and what may spoil it.</summary>
    public Forecast Forecast { get; }

    internal string Text { get; }

    internal ConfiguredDevice<IReceiver> Receiver { get; }

    internal ConfiguredDevice<IElementSelector>? Selector { get; }

    internal RfCalibration? Calibration { get; }

    internal byte[]? CalibrationFile { get; }

    internal int SweepsPerPoint => Bench.Array.Count * Bench.Snapshots;

    internal IReadOnlyDictionary<string, string> Provenance => new Dictionary<string, string>
    {
        ["software"] = Software.NameAndVersion,
        ["campaign_name"] = Name,
        ["campaign"] = Text,
        ["campaign_sha256"] = ContentHash.OfText(Text),
    };

    /// <summary>Runs <paramref name="check"/>, and places any <see cref="InputException"/> at the line of a top-level key.</summary>
    public T At<T>(string key, Func<T> check)
    {
        try
        {
            return check();
        }
        catch (InputException error)
        {
            throw Error(key, error.Message);
        }
    }

    private InputException Error(string key, string message) => (lines[key] ?? lines).Error(message);

    private void CheckScan()
    {
        int elements = Bench.Array.Count;
        if ((long)elements * Bench.Snapshots > Journal.MaxSweeps)
        {
            throw Error(
                "snapshots",
                $"{elements} elements and {Bench.Snapshots} snapshots are more than the limit of {Journal.MaxSweeps} sweeps at a point.");
        }

        if (Selector is null && elements > 1 && !Receiver.Plan.ReachesAllElements)
        {
            throw Error(
                "receiver",
                $"The receiver '{Receiver.Name}' measures one element at a time, and the array has {elements}. "
                + $"Add a 'selector', such as {{ plugin: manual }}.");
        }

        if (Campaign.Drift is not null && Receiver.Plan.Replays)
        {
            throw Error(
                "drift",
                $"The receiver '{Receiver.Name}' replays captures, so it cannot visit the reference again, and would see a drift that "
                + "never happened. Leave out 'drift'.");
        }

        if (Campaign.Drift?.Element > elements)
        {
            throw Error("drift", $"The reference is element {Campaign.Drift.Element}, but the array has {elements}.");
        }
    }
}
