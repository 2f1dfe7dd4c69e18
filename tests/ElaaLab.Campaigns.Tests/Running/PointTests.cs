using ElaaLab.Analysis;
using ElaaLab.Calibration;
using ElaaLab.Campaigns.Resuming;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class PointTests : IDisposable
{
    private const string Transmitter =
        "transmitter: { selector: { plugin: simulated-rail }, from: [2 m, 0 m], to: [2 m, 1 m], count: 3 }\n";

    private static readonly string Tiny = Lab.Small.Replace("points: 101", "points: 3");

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_point_changes_the_receiver_alone_and_only_for_itself()
    {
        Script receiver = new(), selector = new();
        receiver.Info = context =>
            new("scripted") { Settings = new Dictionary<string, string> { ["stop_hz"] = $"{context.Bench.Sweep.Stop}" } };

        await lab.RunAsync(Script.Campaign(receiver, selector)
            + "points: [low, { name: high, sweep: { start: 28 GHz, stop: 28.02 GHz }, snapshots: 1 }, back, again]");

        RecordingHeader high = lab.Header("out/high.h5"), back = lab.Header("out/back.h5");
        Assert.Equal([28e9, 28.01e9, 28.02e9], high.Frequencies);
        Assert.Equal((1, 2, 27e9), (high.Snapshots, back.Snapshots, back.Frequencies[0]));
        Assert.Equal("sweep.start: 28 GHz; sweep.stop: 28.02 GHz; snapshots: 1", high.Provenance["point_settings"]);
        Assert.Equal(["open", "close", "open", "close", "open", "close"], receiver.Calls.Where(call => call != "measure"));
        Assert.Single(selector.Calls, "open");
        Assert.Empty(lab.Warnings("device_changed"));
        Assert.Equal((84, 84), (lab.Current!.Status.Total, lab.Current.Plan.Forecast.Sweeps));
    }

    [Fact]
    public async Task A_plugin_that_sweeps_evenly_where_a_point_asks_for_segments_is_refused_before_that_points_first_sweep()
    {
        var receiver = new Script { Axis = sweep => FrequencyGrid.Even(sweep.Start, sweep.Stop, sweep.Points) };
        const string Bands = "[{ start: 1 GHz, stop: 1.1 GHz, points: 3 }, { start: 2 GHz, stop: 2.1 GHz, points: 3 }]";

        var error = await Assert.ThrowsAsync<DeviceException>(
            () => lab.RunAsync(Script.Campaign(receiver, new()) + $"points: [even, {{ name: bands, sweep: {{ segments: {Bands} }} }}]"));

        Assert.Contains("takes no 'segments'", error.Message);
        Assert.Equal(24, receiver.Calls.Count(call => call == "measure"));
    }

    [Fact]
    public async Task Points_are_made_for_each_value_with_the_notes_and_metadata_of_both_levels()
    {
        await lab.RunAsync(Tiny + """
            notes: Door shut.
            metadata: { room: 007, antenna: { model: horn, ports: [1, 2] }, fan: on }
            points:
              - { name: p, notes: Warm., metadata: { fan: off }, over: { sweep.power: [-20 dBm, -10 dBm], metadata.step: [a, b] } }
            """);

        RecordingHeader second = lab.Header("out/p-2.h5");
        Assert.Equal("-20", lab.Header("out/p-1.h5").Devices["receiver"].Settings["power_dbm"]);
        Assert.Equal("-10", second.Devices["receiver"].Settings["power_dbm"]);
        Assert.Equal("Door shut.\nWarm.", second.Notes);
        Assert.Equal(
            ["room=007", "antenna.model=horn", "antenna.ports=1, 2", "fan=off", "step=b"],
            second.Metadata.Select(e => $"{e.Key}={e.Value}"));
    }

    [Theory]
    [InlineData("{ mast: { height: 1 m } }", "metadata: { mast.height: 2 m }")]
    [InlineData("{ mast.height: 1 m }", "metadata: { mast: { height: 2 m } }")]
    [InlineData("{ mast.height: 1 m }", "over: { metadata.mast.height: [2 m] }")]
    public void A_points_metadata_replaces_the_campaigns_whether_a_key_is_nested_or_dotted(string common, string own)
    {
        CampaignPlan plan = lab.Load(Tiny + $"metadata: {common}\npoints: [{{ name: p, {own} }}]");

        Assert.Equal(new("mast.height", "2 m"), Assert.Single(plan.PointPlans[0].Entry.Metadata));
    }

    [Fact]
    public void A_point_turns_its_estimate_on_or_off_as_the_campaign_does_and_keeps_the_other_keys()
    {
        CampaignPlan plan = lab.Load(Tiny.Replace("estimate: off", "estimate: { paths: 2 }")
            + "points: [{ name: a, estimate: off }, { name: b, over: { estimate: [on, off] } }]");

        Assert.Equal([false, true, false], plan.Points.Select(point => plan.SettingsAt(point).Estimate.Enabled));
        Assert.All(plan.Points, point => Assert.Equal(2, plan.SettingsAt(point).Estimate.Paths));
    }

    [Fact]
    public async Task A_point_changes_one_item_of_a_list_by_its_number()
    {
        const string Points = "points: [{ name: p, over: { receiver.scene.scatterers.1.gain: [0.25] } }]";
        await lab.RunAsync(Tiny.Replace("gain: 0.5", "gain: 0.25") + "points: [p]", "written");

        await lab.RunAsync(Tiny + Points);

        Assert.Equal(lab.Samples("written/p.h5"), lab.Samples("out/p-1.h5"));
        Assert.Contains(
            "line 10: There is no '2'", Assert.Throws<InputException>(() => lab.Load(Tiny + Points.Replace(".1.", ".2."))).Message);
    }

    [Fact]
    public async Task The_simulated_user_follows_the_transmitter()
    {
        await lab.RunAsync(Tiny.Replace("range: 2 m, angle: 20 deg", "position: [2 m, 0.5 m]") + "points: [a, b]", "fixed");

        await lab.RunAsync(Tiny + Transmitter + "points: [all, { name: one, transmitter: 3 }]");

        RecordingHeader one = lab.Header("out/one.h5");
        Assert.Equal(lab.Samples("fixed/b.h5"), lab.Samples("out/all-2.h5"));
        Assert.Equal((new Point3(2, 1, 0), "[2, 1, 0]"), (one.Truth[0].Position, one.Provenance["transmitter_position_m"]));
        Assert.Equal("ElaaLab,simulated rail", one.Devices["transmitter"].Identity);
    }

    [Fact]
    public async Task The_transmitter_moves_before_the_prompt_and_a_sweep_that_it_does_not_confirm_is_not_kept()
    {
        Script transmitter = new();
        transmitter.On = (call, _) => call == "confirm" && transmitter.Calls.Count(c => c == call) == 3
            ? throw new DeviceException("It was pushed.")
            : Task.CompletedTask;
        string[] atPrompt = [];
        lab.During = (run, happening) =>
        {
            if (happening is PromptRaised(var prompt))
            {
                atPrompt = [.. transmitter.Calls];
                run.Control.Confirm(prompt.Number);
            }
        };

        await Assert.ThrowsAsync<DeviceException>(() => lab.RunAsync(Script.Campaign(new(), new()) + $$"""
            transmitter: { selector: { plugin: scripted, id: "{{transmitter.Id}}" }, positions: [[1 m, 0 m]] }
            points: { name: a, prompt: Step in }
            """));

        Assert.Equal(["open", "select"], atPrompt);
        Assert.Equal("close", transmitter.Calls.Last());
        Assert.Equal(2, lab.Current!.CountSafeSweeps());
    }

    [Theory]
    [InlineData("sweep: { power: 0 dBm }", "sweep: { power: 1 dBm }", "'sweep.power' at its point 'b'")]
    [InlineData("transmitter: 2", "transmitter: 3", "'transmitter' at its point 'b'")]
    [InlineData("[2 m, 1 m]", "[2 m, 2 m]", "'transmitter' at its point 'b'")]
    [InlineData("from: [2 m, 0 m]", "from: [3 m, 0 m]", "'transmitter.positions'")]
    [InlineData("snr: 5 dB", "snr: 6 dB", "'receiver.scene.snr' at its point 'b'")]
    [InlineData("points: 5", "points: 7", null)]
    [InlineData("name: small", "name: small\nnotes: Later.\nretry_for: 1 h\nhooks: { timeout: 1 s }", null)]
    public async Task Only_a_point_that_was_begun_must_keep_its_settings(string old, string changed, string? refusal)
    {
        string campaign = Tiny + Transmitter + """
            points:
              - { name: b, transmitter: 2, sweep: { power: 0 dBm }, receiver: { scene: { snr: 5 dB } } }
              - { name: c, transmitter: 1, sweep: { points: 5 } }
            """;
        await lab.RunPartlyAsync(campaign, 3);

        Exception? error = await Record.ExceptionAsync(() => lab.ResumeAsync(campaign.Replace(old, changed)));

        Assert.True(refusal is null ? error is null : error is InputException && error.Message.Contains(refusal), error?.Message);
    }

    [Theory]
    [InlineData("sweep: { stop: 20 GHz }", "'stop' must be above")]
    [InlineData("sweep: { strat: 20 GHz }", "Did you mean 'start'")]
    [InlineData("snapshots: 0", "'snapshots' must be between")]
    [InlineData("receiver: { plugin: vna }", "not its 'plugin'")]
    [InlineData("receiver: { channels: 2 }", "not its channels")]
    [InlineData("receiver: { sweep_tim: 1 s }", "Did you mean 'sweep_time'")]
    [InlineData("over: { sweep.power: [1 dBm, 1 mm] }", "'1 mm' is not")]
    [InlineData("over: { sweep.power: [1 dBm], snapshots: [1, 2] }", "equally long")]
    [InlineData("over: { array.elements: [1, 2] }", "'array' cannot change")]
    [InlineData("over: {}", "needs a key")]
    [InlineData("every: 1 min", "needs 'repeat'")]
    [InlineData("transmitter: 2", "the campaign has none")]
    [InlineData("calibration: absent.h5", "absent.h5")]
    [InlineData("repeat: 10000", "up to 10000 points")]
    public void A_mistake_in_a_point_is_refused_with_its_line(string keys, string message)
    {
        string error = Assert.Throws<InputException>(() => lab.Load(Tiny + $"points:\n  - a\n  - {{ name: b, {keys} }}")).Message;

        Assert.Contains("line 12: ", error);
        Assert.Contains(message, error);
    }

    [Fact]
    public async Task A_point_in_another_band_needs_a_calibration_and_a_reference_of_its_own_or_none()
    {
        using var analysed = new Lab(host => host.AddAnalysis());
        var person = new RunControl(12, PromptHandling.Confirm, _ => { }, new());
        await using (DeviceSession bench = await analysed.Runner.OpenDevicesAsync(analysed.Load(Tiny).Campaign, person))
        {
            (await new BackToBackMethod { Attenuation = 0 }.GuideAsync(bench, new())).Save(analysed.Folder["low.h5"]);
        }

        string campaign = Tiny.Replace("estimate: off", "estimate: { reference: clear }")
            + "calibration: low.h5\npoints:\n  - clear\n  - { name: high, sweep: { stop: 30 GHz } }";
        string Refusal(string text) => Assert.Throws<InputException>(() => analysed.Load(text)).Message;
        string bare = campaign.Replace("name: high", "name: high, calibration: null");

        Assert.Contains("line 13: At the point 'high': ", Refusal(campaign));
        Assert.Contains("line 13: At the point 'high': The reference 'clear' has other frequencies", Refusal(bare));
        await lab.RunAsync(bare.Replace("low.h5", $"'{analysed.Folder["low.h5"]}'"));
        Assert.True(lab.Header("out/clear.h5").Provenance.ContainsKey("calibration"));
        Assert.False(lab.Header("out/high.h5").Provenance.ContainsKey("calibration"));
        Assert.Equal(2, analysed.Load(bare.Replace("name: high", "name: high, estimate: { reference: null }")).Points.Count);
    }

    [Theory]
    [InlineData("walk-3")]
    [InlineData("walk-03")]
    public void A_point_may_have_neither_the_name_nor_the_file_of_a_repeat(string name) => Assert.Contains(
        "Rename one", Assert.Throws<InputException>(() => lab.Load(Tiny + $"points: [{{ name: walk, repeat: 12 }}, {name}]")).Message);

    [Fact]
    public void Repeats_keep_their_names_and_their_files_sort()
    {
        IReadOnlyList<CampaignPoint> points = lab.Load(Tiny + "points: { name: walk, repeat: 12 }").Points;

        Assert.Equal(("walk-3", "walk-03"), (points[2].Name, points[2].FileName));
        Assert.Equal(points, points.OrderBy(point => point.FileName, StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_keeps_the_names_of_its_files_when_it_is_resumed_with_more_repeats(bool listsNames)
    {
        string campaign = Tiny.Replace("elements: 12", "elements: 6").Replace("snapshots: 2", "") + "points: { name: walk, repeat: 2 }";
        await lab.RunPartlyAsync(campaign, 8);
        RunManifest manifest = RunManifest.Read(lab.Folder["out"])!;
        lab.Folder.Write("out/run.state", (listsNames ? manifest : manifest with { FileNames = null }).ToJson());

        await lab.ResumeAsync(campaign.Replace("repeat: 2", "repeat: 10"));

        Assert.Equal(60, lab.Events.OfType<SweepStored>().Count());
        Assert.Superset(
            new HashSet<string> { "walk-1.h5", "walk-2.h5", listsNames ? "walk-03.h5" : "walk-3.h5" }, lab.FilesIn("out").ToHashSet());
    }
}
