using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using ElaaLab.Analysis;
using ElaaLab.Estimation;
using ElaaLab.Recordings;
using ElaaLab.Simulation;

namespace ElaaLab.Cli.Tests.Campaigns;

public sealed class EstimateOutputTests : IDisposable
{
    /// <summary>The scatterer has a quarter of the user's power, and its path is 3 m longer.</summary>
    private static readonly Scene Triangle = new()
    {
        Snr = 30,
        User = new() { Range = 3, Angle = Math.PI / 6 },
        Scatterers = [new() { Range = 3, Angle = -Math.PI / 6, Gain = 0.5 }],
    };

    private readonly TempFolder folder = new();

    public EstimateOutputTests() =>
        Recording.Save(folder["a.h5"], Triangle.Simulate(ArrayGeometry.Line(48, 0.005), FrequencyGrid.Even(28e9, 29e9, 101)).Channel);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Out_writes_the_json_whose_statistics_become_a_table()
    {
        string text = (await Tool.RunAsync("estimate", folder["a.h5"], "--out", folder["a.json"])).Succeeded();
        (await Tool.RunAsync("export", folder["a.json"], "--to", "csv", "--statistics", "--out", folder["a.csv"])).Succeeded();

        string[][] rows = [.. File.ReadLines(folder["a.csv"]).Select(line => line.Split(','))];
        double Cell(int row, string column) => double.Parse(rows[row][rows[0].IndexOf(column)], CultureInfo.InvariantCulture);
        double resultant = Complex.Abs(Complex.FromPolarCoordinates(0.8, Math.PI / 3) + 0.2);
        Assert.Matches(
            @"1 +user \(direct\) .*\n(.*\n)+  path loss -1.0 dB, delay spread 4(.0\d)? ns, angular spread 23.9 deg, K-factor 6.0 dB", text);
        Assert.Equal((50, "", "48", ""), (rows.Length, rows[1][1], rows[^1][1], rows[1][^1]));
        Assert.Equal(0.1175, Cell(49, "y_m"), 1e-9);
        Assert.All([1, 25], row =>
        {
            Assert.Equal(-10 * Math.Log10(1.25), Cell(row, "path_loss_db"), 0.05);
            Assert.Equal(0.4 * 3 / Physics.SpeedOfLight, Cell(row, "delay_spread_s"), 0.05e-9);
            Assert.Equal(double.RadiansToDegrees(Math.Sqrt(-2 * Math.Log(resultant))), Cell(row, "angular_spread_deg"), 0.1);
            Assert.Equal(10 * Math.Log10(4), Cell(row, "k_factor_db"), 0.05);
        });
    }

    [Theory]
    [InlineData("--force", "estimate", "a.h5", "--out", "old.json")]
    [InlineData("--out writes JSON", "estimate", "a.h5", "--force", "--out", "a.h5")]
    [InlineData("cannot track", "estimate", "a.h5", "--track", "--method", "paper", "--force", "--out", "old.json")]
    [InlineData("cannot track", "estimate", "a.h5", "--track", "--method", "paper", "--slurm")]
    [InlineData("without statistics", "export", "old.json", "--to", "csv", "--statistics", "--out", "a.csv")]
    [InlineData("takes estimates", "export", "a.h5", "--to", "csv", "--statistics", "--out", "a.csv")]
    public async Task What_cannot_work_is_refused_and_changes_no_file(string cause, params string[] words)
    {
        const string Old = """{"paths": []}""";
        folder.Write("old.json", Old);

        ProcessResult run = await Tool.RunAsync([.. words.Select(word => Path.HasExtension(word) ? folder[word] : word)]);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
        Assert.Equal((Old, 2), (File.ReadAllText(folder["old.json"]), Directory.GetFileSystemEntries(folder.Path).Length));
    }

    [Fact]
    public void The_room_is_given_in_metres_and_degrees_with_paths_counted_from_one()
    {
        BlockerEstimate blocker = new()
        {
            Position = new(1, 2, 0),
            PositionCovariance = [9, 1, 0, 1, 16, 0, 0, 0, 0],
            Width = 0.5,
            WidthSigma = 0.25,
            Paths = [0],
        };
        ChannelEstimate estimate = new()
        {
            Method = "joint",
            NoiseVariance = 1,
            Explained = 1,
            Paths = [new() { LineOfSight = false, Kind = PathKind.Mirror, Bounces = [new(1, 2, 3)], Angle = 0, Gain = 1, Visibility = [] }],
            Walls = [new() { Point = new(4, 5, 6), Normal = null, Sigma = 0.5, Paths = [0] }],
            Blockers = [blocker],
            PortGains = [new(0, 10), Complex.NaN],
            Bend = new([new(0.001, 0, 0)], 0.002, 0.003),
            Snapshots = [new([[0.25]], [blocker])],
        };
        const string Blocker = """
            {"position_m":[1,2,0],"position_sigma_m":5,"position_covariance_m2":[[9,1,0],[1,16,0],[0,0,0]],"width_m":0.5,
            "width_sigma_m":0.25,"paths":[1]}
            """;
        JsonObject expected = JsonNode.Parse($$"""
            {"walls": [{"point_m": [4, 5, 6], "normal": null, "sigma_m": 0.5, "paths": [1]}], "blockers": [{{Blocker}}],
             "ports": {"gain_db": [20, null], "phase_deg": [90, null]},
             "bend": {"sag_m": 0.002, "sag_sigma_m": 0.003, "offsets_m": [[0.001, 0, 0]]},
             "snapshots": [{"paths": [{"visibility": [0.25]}], "blockers": [{{Blocker}}]}]}
            """)!.AsObject();

        JsonNode json = JsonNode.Parse(EstimateJson.Line("a.h5", estimate))!;

        Assert.All(expected, part => Assert.Equal(part.Value!.ToJsonString(), json[part.Key]!.ToJsonString()));
        Assert.Equal(("mirror", "[[1,2,3]]"), ((string)json["paths"]![0]!["kind"]!, json["paths"]![0]!["bounces_m"]!.ToJsonString()));
        Assert.False(EstimateJson.Of("a.h5", estimate with { Snapshots = [] }).ContainsKey("snapshots"));
    }
}
