using System.Text.Json.Nodes;

namespace ElaaLab.Cli.Tests.Campaigns;

public sealed class MainJobTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_paper_s_scene_gives_three_paths_with_their_blocked_elements_and_a_report()
    {
        ProcessResult run = await Tool.RunAsync("run", "samples/paper.yaml", "--out", folder.Path);

        Assert.Matches(@"paper: 3 paths.*\n.*\n +1 +user .* 75-80\n +2 +scatterer .* 11-14\n +3 +scatterer .* 34-38\n", run.Succeeded());
        Assert.DoesNotContain("warning", run.Error);
        Assert.Contains("<svg", File.ReadAllText(folder["report.html"]));
        JsonNode stored = JsonNode.Parse(File.ReadAllText(folder["paper.json"]))!;
        JsonNode offline = JsonNode.Parse((await Tool.RunAsync("estimate", folder["*.h5"], "--json")).Succeeded())!;
        Assert.True(JsonNode.DeepEquals(stored["paths"], offline["paths"]));
        Assert.Equal(15, (double)stored["paths"]![0]!["angle_deg"]!, 0.1);
    }

    [Fact]
    public async Task The_dry_run_of_a_night_states_the_travel_the_waits_and_the_hooks()
    {
        ProcessResult run = await Tool.RunAsync("run", "samples/night.yaml", "--dry-run");

        Assert.Matches(@"travel +[\d.]+ m, which is [\d.]+ m more .*\nstart +in 2 s, .*\nwaits +\d s between repeats", run.Succeeded());
        Assert.Matches("hook +finished: hostname", run.Output);
    }

    [SkippableFact]
    public async Task H5py_and_h5dump_read_a_run_s_recording()
    {
        string h5dump = Outside.Program("h5dump");
        (await Tool.RunAsync("init", folder.Path)).Succeeded();
        (await Tool.RunAsync("run", folder["campaign.yaml"], "--out", folder["out"])).Succeeded();

        string seen = await Outside.PythonAsync(
            "h5py",
            "import h5py, sys; c = h5py.File(sys.argv[1])['channel']; print(c.dtype, c.shape, round(abs(c[0, :8]).mean()))",
            folder["out/first.h5"]);

        Assert.Equal("complex128 (2, 96, 101) 1\n", seen);
        Assert.Contains("DATASET \"channel\"", (await ChildProcess.RunAsync(h5dump, folder["out/first.h5"])).Succeeded());
    }

    [SkippableFact]
    public async Task A_real_VNA_scan_puts_the_horn_on_the_axis()
    {
        string line = (await Tool.RunAsync("estimate", Repository.Shared("data/horn60/gap400mm.h5"), "--json")).Succeeded();

        JsonNode strongest = JsonNode.Parse(line)!["paths"]![0]!;
        Assert.InRange((double)strongest["position_m"]![1]!, -0.004, 0.004);
        Assert.InRange((double)strongest["range_m"]!, 0.435, 0.470);
    }

    [Fact]
    public async Task A_dry_run_states_the_cost_and_writes_nothing()
    {
        string text = (await Tool.RunAsync("run", "samples/rail.yaml", "--out", folder["out"], "--dry-run")).Succeeded();

        Assert.Matches(@"sweeps +256 .*\nduration +9 s\ndisk space +2\.\d+ MB", text);
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public async Task A_prompt_is_confirmed_by_a_line_and_refused_when_nobody_is_there()
    {
        string campaign =
            folder.Write("c.yaml", InterruptionTests.Rail(paced: false) + "points: [clear, { name: person, prompt: Stand on the mark }]");
        ProcessResult alone = await Tool.RunAsync("run", campaign, "--out", folder["out"]);
        using var attended = Tool.Start(["run", campaign, "--out", folder["out"], "--resume"]);
        await attended.UntilAsync(() => attended.Error.Contains("Stand on the mark. Press Enter", StringComparison.Ordinal));
        await attended.Input.WriteLineAsync();

        Assert.Equal(2, alone.Status);
        Assert.Contains("--yes", alone.Error);
        Assert.Contains("person.h5", (await attended.FinishAsync()).Succeeded());
    }

    [Theory]
    [InlineData("run samples/none.yaml --dry-run", "samples/none.yaml")]
    [InlineData("run samples/paper.yaml", "--out")]
    [InlineData("estimate LICENSE", "LICENSE")]
    [InlineData("estimate x.h5 --paths 0", "--paths must be between")]
    [InlineData("init samples/paper.yaml", "--force")]
    [InlineData("recover samples --out none.h5", "no journal")]
    [InlineData("frobnicate", "frobnicate")]
    public async Task Bad_input_is_one_sentence_and_status_2(string arguments, string named)
    {
        ProcessResult result = await Tool.RunAsync(arguments.Split(' '));

        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(named, Assert.Single(result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }
}
