using System.Text.Json.Nodes;

namespace ElaaLab.Cli.Tests.Campaigns;

/// <summary>A simulated room, from its campaign to each thing that shows or uses its estimate.</summary>
public sealed class RoomTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_walk_is_tracked_drawn_and_fitted_as_a_prior()
    {
        const string Person = "screens: [{ centre: [1 m, 0.15 m, 0 m], width: 15 cm, walk: [0 m, 0.4 m, 0 m] }]";
        string text = await RunAsync("walk", Room("snapshots: 6\nestimate: { live: off, track: on }", scene: Person));
        string fitted = (await Tool.RunAsync("prior", "fit", "--track", folder["walk/room.h5"], "--json", "--out", folder["p.json"]))
            .Succeeded();

        JsonNode estimate = EstimateOf("walk"), prior = JsonNode.Parse(fitted)!;
        JsonArray snapshots = estimate["snapshots"]!.AsArray();
        Assert.Equal(6, snapshots.Count);
        Assert.All(snapshots, (snapshot, t) =>
            Assert.Equal(-0.05 + (0.08 * t), (double)Assert.Single(snapshot!["blockers"]!.AsArray())!["position_m"]![1]!, 0.02));
        Assert.Equal([-2, 2.5], estimate["walls"]!.AsArray().Select(wall => Math.Round((double)wall!["point_m"]![1]!, 1)).Order());
        Assert.Matches(@"\d +mirror (.*\n)+  wall 1: through (.*\n)+  track: a blocker in 6 of 6 snapshots", text);
        Assert.Matches(@"user \(direct\) .* in [1-6] of 6 snapshots", text);
        Assert.All(
            ["room-shadows", " of 6 snapshots", "room-angle-delay", "<h3>Walls</h3>", "its track", "bounce", "Delay spread (ns)"],
            part => Assert.Contains(part, File.ReadAllText(folder["walk/report.html"])));

        // The snapshots' own masks, as the run found them, have the blocked share that the prior was fitted to.
        double share = snapshots.SelectMany(snapshot => snapshot!["paths"]!.AsArray()).SelectMany(path => path!["visibility"]!.AsArray())
            .Average(visibility => (double)visibility! < 0.5 ? 1 : 0);
        Assert.Equal(1, (int)prior["fit"]!["scenes"]!);
        Assert.Equal(share, (double)prior["fit"]!["couplings"]![0]!["blocked_share"]!["measured"]!, 0.002);
    }

    [Fact]
    public async Task The_ports_of_one_recording_correct_it_and_a_later_campaign()
    {
        const string Chain = "port_gain: 2 dB, port_phase: 40 deg";
        string text = await RunAsync("raw", Room("estimate: { live: off }", Chain));
        (await Tool.RunAsync("calibrate", "ports", folder["raw/room.h5"], "--out", folder["p.cal.h5"])).Succeeded();
        (await Tool.RunAsync("calibrate", "apply", folder["raw/room.h5"], "--calibration", folder["p.cal.h5"], "--out", folder["a.h5"]))
            .Succeeded();
        ProcessResult again = await Tool.RunAsync("calibrate", "ports", folder["a.h5"], "--out", folder["q.cal.h5"]);
        await RunAsync("later", Room("estimate: { live: off }\ncalibration: p.cal.h5", Chain, "seed: 2"));

        Assert.Matches(@"port errors: 1\.\d+ dB and 2\d\.\d deg rms", text);
        Assert.Contains("room-bench", File.ReadAllText(folder["raw/report.html"]));
        Assert.Equal((2, false), (again.Status, File.Exists(folder["q.cal.h5"])));
        Assert.Contains("shows no port errors", again.Error);

        // The later scene has other diffuse multipath, and so may show the calibration's own small errors.
        JsonArray left = EstimateOf("later")["ports"]?["phase_deg"]!.AsArray() ?? [0.0];
        Assert.InRange(Math.Sqrt(left.Average(degrees => (double)degrees! * (double)degrees!)), 0, 5);
    }

    private static string Room(string keys, string chain = "", string scene = "") => $$"""
        name: room
        sweep: { start: 27 GHz, stop: 29 GHz, points: 101 }
        array: { shape: line, elements: 96, spacing: 5 mm }
        {{keys}}
        receiver:
          plugin: simulated
          chain: { {{chain}} }
          scene:
            user: { position: [3 m, 0.4 m, 0 m] }
            walls: [{ point: [0 m, 2.5 m, 0 m], normal: [0, 1, 0] }, { point: [0 m, -2 m, 0 m], normal: [0, 1, 0] }]
            diffuse: { power: -12 dB, decay: 6 ns }
            {{scene}}
        """;

    private async Task<string> RunAsync(string name, string campaign) =>
        (await Tool.RunAsync("run", folder.Write($"{name}.yaml", campaign), "--out", folder[name])).Succeeded();

    private JsonNode EstimateOf(string run) => JsonNode.Parse(File.ReadAllText(folder[$"{run}/room.json"]))!;
}
