using ElaaLab.Files;
using ElaaLab.Plugins;
using ElaaLab.Simulation;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>Serves emulators for the instruments that a campaign names, and makes a copy of the campaign that points at them.</summary>
internal sealed class Rehearsal : IAsyncDisposable
{
    private readonly Rack rack = new();
    private readonly List<string> notes = [];
    private readonly Bench bench;
    private readonly RehearsalOptions options;
    private Action? recordCaptures;

    private Rehearsal(YamlMap campaign, Bench bench, RehearsalOptions options)
    {
        (this.bench, this.options) = (bench, options);
        Scene = options.Scene ?? RehearsalOptions.DefaultScene(bench.Array);
        TimeSpan timeout = ((YamlMap)campaign["receiver"]!).Get<TimeSpan>("timeout") ?? TimeSpan.FromSeconds(5);
        Lab = new(Scene, bench.Array)
        {
            Instant = options.Instant,
            Faults = new(options.FaultRate, Scene.Seed) { Lateness = 1.5 * timeout },
        };
    }

    public Scene Scene { get; }

    public Lab Lab { get; }

    public IEnumerable<StandIn> StandIns => rack.StandIns;

    /// <summary>The copy of the campaign, to be saved in the rehearsal's folder.</summary>
    public string CampaignText { get; private set; } = "";

    /// <summary>The other files that it needs in that folder.</summary>
    public IReadOnlyList<string> Files { get; private set; } = [];

    /// <summary>Where the rehearsal differs from the real run.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <param name="campaign">A campaign that its plugins have checked.</param>
    /// <param name="bench">What it asks for.</param>
    /// <param name="options">How to stand in for it.</param>
    public static async Task<Rehearsal> StartAsync(YamlMap campaign, Bench bench, RehearsalOptions options)
    {
        var rehearsal = new Rehearsal(campaign, bench, options);
        try
        {
            rehearsal.CampaignText = "# A rehearsal, written by elaalab emulate. Its instruments exist only while that command runs.\n"
                + rehearsal.Rewire(campaign).ToText();
            return rehearsal;
        }
        catch
        {
            await rehearsal.DisposeAsync();
            throw;
        }
    }

    /// <summary>
    /// Makes the files of a campaign that replays captures. Call it once the copy has been loaded, which saves its pilot.
    /// </summary>
    public void RecordCaptures() => recordCaptures?.Invoke();

    public ValueTask DisposeAsync() => rack.DisposeAsync();

    private static InputException NoEmulator(YamlMap lines) => lines.Error(
        $"There is no emulator for the plugin '{lines.Text("plugin")}', so a rehearsal could reach real hardware. "
        + "A campaign of simulated plugins needs none: just run it.");

    private YamlMap Rewire(YamlMap campaign)
    {
        campaign = campaign.Set("receiver", Receiver((YamlMap)campaign["receiver"]!));
        campaign = campaign["selector"] is YamlMap selector ? campaign.Set("selector", Selector(selector)) : campaign;
        campaign = campaign.Text("name") is null ? campaign.Set("name", Path.GetFileNameWithoutExtension(campaign.File)) : campaign;
        if (campaign.Text("calibration") is not null)
        {
            notes.Add("The calibration is left out, since the emulated cables are ideal.");
        }

        return Relocated(Relocated(campaign.Without("calibration"), "array", "file"), "estimate", "prior");
    }

    /// <summary>The copy lies in another folder, so it needs the full path of a file that the campaign names.</summary>
    private YamlMap Relocated(YamlMap campaign, string section, string key)
    {
        if (campaign[section] is not YamlMap lines || lines.Text(key) is not { } name)
        {
            return campaign;
        }

        string path = Path.GetFullPath(name, bench.Folder);
        return File.Exists(path) ? campaign.Set(section, lines.Set(key, path)) : campaign;
    }

    private YamlMap Receiver(YamlMap lines)
    {
        var standIns = new ReceiverStandIns(Lab, rack, options);
        if ((lines["setup"] ?? lines["read_back"]) is not null)
        {
            notes.Add("The receiver's own 'setup' and 'read_back' commands are left out, since an emulator does not know them.");
        }

        if (!Names.Same(lines.Text("plugin"), "sdr"))
        {
            return Names.Same(lines.Text("plugin"), "vna") ? standIns.Vna(lines) : throw NoEmulator(lines);
        }

        string[] recordings = lines.Text("replay") is null ? [ReceiverStandIns.Pilot] : [ReceiverStandIns.Pilot, CaptureFiles.Name];
        Files = [.. recordings.SelectMany(stem => new[] { stem + ".sigmf-meta", stem + ".sigmf-data" })];
        if (lines.Text("replay") is null)
        {
            return standIns.Analyser(lines);
        }

        recordCaptures = () => CaptureFiles.Record(Lab, standIns.Generator(lines), lines, bench, options.Folder);
        return lines.Without("full_scale").Set("replay", CaptureFiles.Name).Set("save_pilot", ReceiverStandIns.Pilot);
    }

    private YamlMap Selector(YamlMap lines)
    {
        bool Is(string plugin) => Names.Same(lines.Text("plugin"), plugin);
        var (switches, stages) = (new SwitchStandIns(Lab, rack), new StageStandIns(Lab, rack, notes));
        if (Is("manual"))
        {
            notes.Add("An emulator cannot see you move the antenna, so a switch stands in for the manual selector.");
            return Selector(YamlFile.Parse("{ plugin: scpi-switch, resource: 'operator::SOCKET' }", lines.File));
        }

        return Array.Find(SwitchStandIns.Kinds, Is) is { } kind ? switches.Single(kind, lines)
            : Is("cascade") ? switches.Cascade(lines)
            : Is("grbl") ? stages.Grbl(lines)
            : Is("zaber") ? stages.Zaber(lines)
            : throw NoEmulator(lines);
    }
}
