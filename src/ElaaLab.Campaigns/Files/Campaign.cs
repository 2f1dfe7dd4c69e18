using ElaaLab.Calibration;
using ElaaLab.Estimation;
using ElaaLab.Files;
using ElaaLab.Methods;
using ElaaLab.Plugins;
using ElaaLab.Priors;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns;

/// <summary>A campaign file with its plugins found, its other files read, and everything checked that needs no device.</summary>
internal sealed class Campaign
{
    private readonly YamlMap yaml;

    private Campaign(string path, PluginCatalog plugins, bool calibrated)
    {
        Path = path;
        Text = TextFile.Read(path, YamlFile.MaxBytes);
        yaml = YamlFile.Parse(Text, path);
        File = yaml.Bind<CampaignFile>("a campaign");
        Name = string.IsNullOrWhiteSpace(File.Name) ? System.IO.Path.GetFileNameWithoutExtension(path) : File.Name;
        Points = At("points", () => CampaignPoint.From(File, Name));

        string folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!;
        Bench = new(File.Sweep, At("array", () => File.Array.Geometry(folder)))
        {
            Snapshots = File.Snapshots,
            Points = [.. Points.Select(point => point.Name)],
            Folder = folder,
        };
        Receiver = plugins.Configure<IReceiver>(File.Receiver, Bench);
        Selector = File.Selector is null ? null : plugins.Configure<IElementSelector>(File.Selector, Bench);
        CheckScan();

        if (calibrated && File.Calibration is { } name)
        {
            string file = System.IO.Path.Combine(folder, name);
            Calibration = At("calibration", () => RfCalibration.Load(file));
            CalibrationFile = System.IO.File.ReadAllBytes(file);
        }

        Estimator = File.Estimate.Enabled ? At("estimate", () => Estimators.Create(File.Estimate.Method)) : null;
        EstimatorOptions = new()
        {
            Paths = File.Estimate.Paths,
            Prior = calibrated && File.Estimate.Prior is { } prior
                ? At("estimate", () => PriorFile.Load(prior, folder).For(Bench.Array))
                : null,
        };
    }

    public string Path { get; }

    public string Text { get; }

    public CampaignFile File { get; }

    public string Name { get; }

    public IReadOnlyList<CampaignPoint> Points { get; }

    public Bench Bench { get; }

    public ConfiguredDevice<IReceiver> Receiver { get; }

    public ConfiguredDevice<IElementSelector>? Selector { get; }

    public RfCalibration? Calibration { get; }

    public byte[]? CalibrationFile { get; }

    /// <summary>Null if the campaign only records.</summary>
    public IEstimator? Estimator { get; }

    public EstimatorOptions EstimatorOptions { get; }

    public int SweepsPerPoint => Bench.Array.Count * Bench.Snapshots;

    public IReadOnlyDictionary<string, string> Provenance => new Dictionary<string, string>
    {
        ["software"] = Software.NameAndVersion,
        ["campaign_name"] = Name,
        ["campaign"] = Text,
        ["campaign_sha256"] = Fingerprints.Hash(Text),
    };

    /// <summary>
    /// Loads a campaign. Without <paramref name="calibrated"/> its calibration and prior need not exist yet, as when making them.
    /// </summary>
    public static Campaign Load(string path, PluginCatalog plugins, bool calibrated = true) => new(path, plugins, calibrated);

    /// <summary>Runs <paramref name="check"/>, and places any complaint at the line of a top-level key.</summary>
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

    private InputException Error(string key, string message) => (yaml[key] ?? yaml).Error(message);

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

        if (File.Drift is not null && Receiver.Plan.Replays)
        {
            throw Error(
                "drift",
                $"The receiver '{Receiver.Name}' replays captures, so it cannot visit the reference again, and would see a drift that "
                + "never happened. Leave out 'drift'.");
        }

        if (File.Drift?.Element > elements)
        {
            throw Error("drift", $"The reference is element {File.Drift.Element}, but the array has {elements}.");
        }
    }
}
