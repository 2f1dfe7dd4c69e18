using System.Text.Json;
using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Plugins;

namespace ElaaLab.Cli.Tests.Instruments;

public class EmulateTests
{
    private const string Bench = """
        sweep: { start: 2 GHz, stop: 2.5 GHz, points: 11 }
        array: { file: positions.csv }
        receiver: { plugin: vna, resource: "TCPIP::vna.example::INSTR", timeout: 60 s, use_visa: true }
        selector: { plugin: scpi-switch, resource: "GPIB::9::INSTR", timeout: 60 s }
        calibration: absent.cal.h5
        estimate: off
        """;

    public static TheoryData<string> Samples { get; } = [.. Directory.GetFiles(Repository.PathTo("samples/benches"), "*.yaml").Select(
        path => Path.GetFileName(path))];

    /// <summary>The samples name hosts that do not exist, so only their rehearsals are ever opened.</summary>
    [Theory]
    [MemberData(nameof(Samples))]
    public async Task Each_sample_bench_can_be_rehearsed_and_its_copy_names_no_real_instrument(string name)
    {
        using var folder = new TempFolder();
        string sample = folder.Write($"samples/benches/{name}", File.ReadAllText(Repository.PathTo($"samples/benches/{name}")));
        await using Rehearsal rehearsal =
            await Rehearsal.StartAsync(BuiltIn.Runner, Campaign.Load(sample), folder.Path, new() { Instant = true });
        Assert.DoesNotMatch(@"\.example|/dev/tty|GPIB", rehearsal.Campaign.ToYaml());

        await using DeviceSession session = await BuiltIn.Runner.OpenDevicesAsync(rehearsal.Campaign, new Terminal.ConsoleOperator(true));
        var sweep = await session.MeasureAsync(new SweepRequest(0, 0, rehearsal.Array[3]), CancellationToken.None);
        Assert.InRange(sweep.Traces[0].Average(value => value.Magnitude), 0.005, 3);
    }

    [Fact]
    public async Task A_rehearsal_emulates_the_transmitter_s_stage_and_leaves_out_whatever_else_could_reach_the_world()
    {
        using var folder = new TempFolder();
        var campaign = Campaign.Load(folder.Write("bench.yaml", """
            sweep: { start: 27 GHz, stop: 28 GHz, points: 11 }
            array: { elements: 2, spacing: 5 mm }
            receiver: { plugin: vna, resource: "TCPIP::vna.example::5025::SOCKET" }
            selector: { plugin: scpi-switch, resource: "TCPIP::switch.example::5025::SOCKET" }
            transmitter:
              selector: { plugin: zaber, resource: "TCPIP::rail.example::55550::SOCKET", y: { first: 10 mm, step: 1 um, max: 1 m } }
              positions: [[3 m, 0 m], [3 m, 0.2 m]]
            start: 9 h
            hooks: { finished: tell.example }
            estimate: off
            points:
              - { name: a, sweep: { points: 21 }, receiver: { resource: "TCPIP::second.example::5025::SOCKET" } }
              - { name: b, transmitter: 1, over: { receiver.timeout: [1 s, 2 s] } }
            """));
        await using Rehearsal rehearsal = await Rehearsal.StartAsync(BuiltIn.Runner, campaign, folder["try"], new() { Instant = true });
        Assert.DoesNotMatch(@"\.example|9 h", rehearsal.Campaign.ToYaml());

        RunResult run = await BuiltIn.Runner.RunAsync(rehearsal.Campaign, folder["try"]);

        Assert.Equal(["a-1.h5", "a-2.h5", "b-1.h5", "b-2.h5"], run.Recordings.Select(Path.GetFileName));
        Assert.Equal(8, rehearsal.Sweeps);
    }

    [Fact]
    public async Task One_command_rehearses_a_sample_and_finds_the_scene()
    {
        using var folder = new TempFolder();
        const string Sample = "samples/benches/vna-switch.yaml", Hall = "samples/benches/scenes/hall.yaml";
        (await Tool.RunAsync("emulate", Sample, "--scene", Hall, "--run", "--instant", "--out", folder.Path)).Succeeded();
        var paths = JsonDocument.Parse(File.ReadAllText(folder["vna-switch.json"])).RootElement.GetProperty("paths").EnumerateArray();
        Assert.Equal([-20, 35], paths.Select(path => Math.Round(path.GetProperty("angle_deg").GetDouble())));

        ProcessResult again = await Tool.RunAsync("emulate", "samples/benches/vna-switch.yaml", "--run", "--out", folder.Path);
        Assert.Equal(2, again.Status);
        Assert.Contains("--force", again.Error);
    }

    [SkippableFact]
    public async Task Served_instruments_answer_another_process_until_an_interruption()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs signals.");
        using var folder = new TempFolder();
        folder.Write("positions.csv", "y_mm\n0\n60\n");
        using ChildProcess server = Tool.Start(["emulate", folder.Write("bench.yaml", Bench), "--model", "ZNB", "--out", folder["served"]]);
        await server.UntilAsync(() => server.Output.Contains("rehearsal.yaml", StringComparison.Ordinal));
        Assert.Contains("calibration is left out", server.Error);
        Assert.Contains("Rohde-Schwarz,ZNB40", (await Tool.RunAsync("devices", folder["served/rehearsal.yaml"])).Succeeded());

        await server.SignalAsync("TERM");
        Assert.Equal(130, (await server.FinishAsync()).Status);
    }

    [SkippableFact]
    public async Task A_run_with_faults_loses_repeats_and_misfiles_no_sweep()
    {
        string python = await Outside.PythonWithAsync("h5py");
        var tool = new Dictionary<string, string> { ["ELAALAB_DLL"] = Tool.Assembly };
        using var script = new ChildProcess(
            python, ["tests/benchmarks/instrument_faults.py", "--sweeps", "200", "--faults", "4%", "--timeout", "2 s"], environment: tool);
        string output = (await script.FinishAsync()).Succeeded();
        Assert.Contains("stage_reset", output);
        Assert.Contains("Of 200 sweeps: 0 lost, 0 repeated, 0 misfiled.", output);
    }

    [Theory]
    [InlineData("samples/paper.yaml", "--instant", "no emulator for the plugin 'simulated'")]
    [InlineData("samples/benches/vna-switch.yaml", "--model=fsw", "network analyser")]
    [InlineData("samples/benches/vna-switch.yaml", "--faults=2", "between 0 and 1")]
    public async Task What_cannot_be_rehearsed_is_bad_input(string campaign, string option, string expected)
    {
        ProcessResult result = await Tool.RunAsync("emulate", campaign, option);
        Assert.Equal(2, result.Status);
        Assert.Contains(expected, result.Error);
    }
}
