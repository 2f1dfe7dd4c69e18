using ElaaLab.Campaigns;
using ElaaLab.Emulators.Rehearsing;
using ElaaLab.Files;
using ElaaLab.Plugins;

namespace ElaaLab.Emulators;

/// <summary>
/// Serves emulators for the instruments that a campaign names, on loopback and until it is disposed of, and makes a copy of the
/// campaign that points at them.
/// </summary>
public sealed class Rehearsal : IAsyncDisposable
{
    private static readonly string[] FileKeys = [".array.file", ".estimate.prior", ".points.estimate.prior", ".points.over.estimate.prior"];

    private readonly Rack rack = new();
    private readonly List<string> notes = [];
    private readonly Bench bench;
    private readonly RehearsalOptions options;
    private readonly string folder;
    private IReadOnlyList<string> files = [];
    private Action? recordCaptures;

    private Rehearsal(YamlMap campaign, Bench bench, string folder, RehearsalOptions options)
    {
        (this.bench, this.folder, this.options) = (bench, Path.GetFullPath(folder), options);
        Scene = options.Scene ?? RehearsalOptions.DefaultScene(bench.Array);
        var receiver = (YamlMap)campaign["receiver"]!;
        TimeSpan timeout = receiver.Get<TimeSpan>("timeout") ?? TimeSpan.FromSeconds(5);
        int channels = Names.Same(receiver.Text("plugin"), "vna") ? Math.Max(1, receiver.Items("channels").Count) : 1;
        Lab = new(Scene, bench.Array, channels, interleaved: Names.Same(campaign.Text("channels"), "interleaved"))
        {
            Instant = options.Instant,
            Faults = new(options.FaultRate, Scene.Seed) { Lateness = 1.5 * timeout },
        };
    }

    /// <summary>The copy of the campaign, to be run. It is saved as <c>rehearsal.yaml</c>.</summary>
    public Campaign Campaign { get; private set; } = null!;

    /// <summary>What the emulators measure.</summary>
    public Scene Scene { get; }

    /// <summary>Where the elements are.</summary>
    public ArrayGeometry Array => bench.Array;

    /// <summary>Each emulator's name and VISA resource.</summary>
    public IReadOnlyList<(string Name, string Resource)> Instruments => [.. StandIns.Select(one => (one.Name, one.Endpoint.Resource))];

    /// <summary>Where the rehearsal differs from the real run.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>How many sweeps the emulators have taken.</summary>
    public int Sweeps => Lab.Sweeps;

    /// <summary>How many faults of each kind were injected so far.</summary>
    public IReadOnlyDictionary<string, int> Faults =>
        Lab.Faults.Injected.ToDictionary(kind => Names.Key($"{kind.Key}"), kind => kind.Value);

    internal Lab Lab { get; }

    internal IEnumerable<StandIn> StandIns => rack.StandIns;

    /// <summary>Starts the emulators. The campaign's real hosts and ports are never contacted.</summary>
    /// <param name="runner">Checks the campaign and its copy.</param>
    /// <param name="campaign">A campaign of real instruments.</param>
    /// <param name="folder">Receives the copy, and a sounder's pilot and captures.</param>
    /// <param name="options">How to stand in for the instruments.</param>
    /// <exception cref="InputException">The campaign has a mistake or a plugin without an emulator, or a file is in the way.</exception>
    public static async Task<Rehearsal> StartAsync(
        CampaignRunner runner, Campaign campaign, string folder, RehearsalOptions? options = null)
    {
        YamlMap lines = YamlFile.Parse(campaign.ToYaml(), campaign.Path);
        Bench bench = runner.Plan(UnrehearsedKeys.WithoutCalibrations(campaign, lines) with { Estimate = new() }).Bench;
        string copy = Path.Join(folder, "rehearsal.yaml");
        if (Path.GetFullPath(campaign.Path) == Path.GetFullPath(copy))
        {
            throw new InputException($"{campaign.Path} would be replaced by its own rehearsal. Choose another folder with --out.");
        }

        var rehearsal = new Rehearsal(lines, bench, folder, options ?? new());
        try
        {
            rehearsal.Save(rehearsal.Rewire(RadioStandIn.Replace(lines, rehearsal.notes)), copy, runner);
            return rehearsal;
        }
        catch
        {
            await rehearsal.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops the emulators.</summary>
    public ValueTask DisposeAsync() => rack.DisposeAsync();

    private static InputException NoEmulator(YamlMap lines) => lines.Error(
        $"There is no emulator for the plugin '{lines.Text("plugin")}', so a rehearsal could reach real hardware. "
        + "A campaign of simulated plugins needs none: just run it.");

    private void Save(YamlMap lines, string copy, CampaignRunner runner)
    {
        List<string> others = [.. files.Select(name => Path.Join(folder, name))];
        others.Prepend(copy).ToList().ForEach(path => OutputFile.RefuseToOverwrite(path, options.Overwrite));
        OutputFile.WriteText(
            copy, "# A rehearsal, written by elaalab emulate. Its instruments exist only while that command runs.\n" + lines.ToText());
        others.ForEach(PatientFiles.Delete);

        // Checking the copy saves its pilot, which the captures are made from.
        runner.Plan(Campaign = Campaign.Load(copy));
        recordCaptures?.Invoke();
    }

    private YamlMap Rewire(YamlMap campaign)
    {
        campaign = campaign.Set("receiver", Receiver((YamlMap)campaign["receiver"]!));
        campaign = campaign["selector"] is YamlMap selector ? campaign.Set("selector", Selector(selector, Lab)) : campaign;
        campaign = campaign.Text("name") is null ? campaign.Set("name", Path.GetFileNameWithoutExtension(campaign.File)) : campaign;
        campaign = campaign["transmitter"] is YamlMap transmitter ? campaign.Set("transmitter", Transmitter(transmitter)) : campaign;
        return (YamlMap)WithFullPaths(UnrehearsedKeys.Remove(campaign, notes), key: "");
    }

    /// <summary>Its selector is emulated on a bench of its own, whose elements are the transmitter's positions.</summary>
    private YamlMap Transmitter(YamlMap lines)
    {
        notes.Add("The transmitter's selector is emulated, but the emulated scene does not follow it.");
        var places = new ArrayGeometry(lines.Bind<TransmitterSection>().Places());
        var own = new Lab(new() { User = new() { Range = places.Aperture + 1 } }, places) { Instant = options.Instant };
        return lines.Set("selector", Selector((YamlMap)lines["selector"]!, own));
    }

    /// <summary>The copy lies in another folder, so it needs the full path of a file that the campaign names.</summary>
    private YamlValue WithFullPaths(YamlValue value, string key) => value switch
    {
        YamlMap map => map with { Entries = [.. map.Entries.Select(one => (one.Key, WithFullPaths(one.Value, $"{key}.{one.Key.Text}")))] },
        YamlList list => list with { Items = [.. list.Items.Select(item => WithFullPaths(item, key))] },
        YamlScalar { Text: { } name } scalar when FileKeys.Contains(key, StringComparer.OrdinalIgnoreCase)
            && Path.GetFullPath(name, bench.Folder) is var path && File.Exists(path) => new YamlScalar(scalar.File, scalar.Line, path),
        _ => value,
    };

    private YamlMap Receiver(YamlMap lines)
    {
        var standIns = new ReceiverStandIns(Lab, rack, options, folder);
        if ((lines["setup"] ?? lines["read_back"]) is not null)
        {
            notes.Add("The receiver's own 'setup' and 'read_back' commands are left out, since an emulator does not know them.");
        }

        if (!Names.Same(lines.Text("plugin"), "sdr"))
        {
            return Names.Same(lines.Text("plugin"), "vna") ? standIns.Vna(lines) : throw NoEmulator(lines);
        }

        string[] recordings = lines.Text("replay") is null ? [ReceiverStandIns.Pilot] : [ReceiverStandIns.Pilot, CaptureFiles.Name];
        files = [.. recordings.SelectMany(stem => new[] { stem + ".sigmf-meta", stem + ".sigmf-data" })];
        if (lines.Text("replay") is null)
        {
            return standIns.Analyser(lines);
        }

        recordCaptures = () => CaptureFiles.Record(Lab, standIns.Generator(lines), lines, bench, folder);
        return lines.Without("full_scale").Set("replay", CaptureFiles.Name).Set("save_pilot", ReceiverStandIns.Pilot);
    }

    private YamlMap Selector(YamlMap lines, Lab lab)
    {
        bool Is(string plugin) => Names.Same(lines.Text("plugin"), plugin);
        var (switches, stages) = (new SwitchStandIns(lab, rack), new StageStandIns(lab, rack, notes));
        if (Is("manual"))
        {
            notes.Add("An emulator cannot see you move the antenna, so a switch replaces the manual selector.");
            return Selector(YamlFile.Parse($"{{ plugin: scpi-switch, resource: 'operator{StandIns.Count()}::SOCKET' }}", lines.File), lab);
        }

        return System.Array.Find(SwitchStandIns.Kinds, Is) is { } kind ? switches.Single(kind, lines)
            : Is("cascade") ? switches.Cascade(lines)
            : Is("grbl") ? stages.Grbl(lines)
            : Is("zaber") ? stages.Zaber(lines)
            : Is("serial-stage") ? stages.Serial(lines)
            : throw NoEmulator(lines);
    }
}
