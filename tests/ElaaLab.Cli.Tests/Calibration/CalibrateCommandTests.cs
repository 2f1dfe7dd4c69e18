using System.Numerics;
using System.Text.Json.Nodes;
using ElaaLab.Calibration.Traces;
using ElaaLab.Formats;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Tests.Calibration;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Touchstone_files_calibrate_each_port_in_natural_order_and_a_recording_is_corrected_later()
    {
        double[] band = FrequencyGrid.Even(1e9, 2e9, 21);
        Complex[] Port(int n, double level) => [.. band.Select(f => level * (1 + n) * Delay.Phasor(f, (5 + n) * 1e-9))];
        var raw = new ChannelData(ArrayGeometry.Line(11, 0.1), band, 1);
        for (int n = 0; n < 11; n++)
        {
            TouchstoneNetwork.Of(band, 2, (to, from) => Port(n, to == from ? 0 : 0.1)).Save(folder[$"port{n + 1}.s2p"]);
            Port(n, 0.5).CopyTo(raw.Sweep(0, n));
        }

        Recording.Save(folder["raw.h5"], raw);
        Recording.Save(folder["small.h5"], new ChannelData(ArrayGeometry.Line(3, 0.1), band, 1));

        ProcessResult solved = await Tool.RunAsync(
            "calibrate", "back-to-back", folder["port*.s2p"], "--attenuator", "20dB", "--out", folder["c.cal.h5"], "--json");
        JsonNode made = JsonNode.Parse(solved.Succeeded())!;
        ProcessResult applied = await Tool.RunAsync(
            "calibrate", "apply", folder["small.h5"], folder["raw.h5"], "-c", folder["c.cal.h5"], "--out", folder["corrected"]);

        Assert.Equal(15e-9, (double)made["terms"]![0]!["delay_s"]![10]!, 1e-15);
        Assert.Equal(2, applied.Status);
        Assert.Contains("11 ports, but the array has 3", applied.Error, StringComparison.Ordinal);
        using var corrected = Recording.Open(folder["corrected/raw.h5"]);
        Assert.True(corrected.Header.AbsoluteDelays);
        Assert.Equal(File.ReadAllBytes(folder["c.cal.h5"]), corrected.Content.CalibrationFile);
        Assert.All(corrected.ReadChannel().Samples.ToArray(), value => Assert.InRange((value - 0.5).Magnitude, 0, 1e-9));
    }

    [SkippableFact]
    public async Task Solt_from_real_files_gives_back_the_kits_thru()
    {
        string Data(string pattern) => Path.Join(Repository.Shared("data/vna-cal"), pattern);
        string solt = folder["solt.cal.h5"];

        (await Tool.RunAsync(
            "calibrate", "solt", "--short", Data("raw/short_p?_S*"), "--open", Data("raw/open_p?_S*"), "--load", Data("raw/match_p?_S*"),
            "--thru", Data("raw/thru_S_*"), "--switch-terms", Data("raw/thru_sw*"), "--kit-short", Data("kit/short*"),
            "--kit-open", Data("kit/open*"), "--kit-load", Data("kit/match*"), "--kit-thru", Data("kit/Thru*"), "--out", solt)).Succeeded();
        (await Tool.RunAsync("calibrate", "apply", Data("raw/thru_S_*"), "-c", solt, "--out", folder["thru.s2p"])).Succeeded();

        Complex[] defined = TouchstoneNetwork.Load(Data("kit/Thru(ff)_101504.s2p")).Trace("S21")[1..];
        Assert.InRange(TouchstoneNetwork.Load(folder["thru.s2p"]).Trace("S21").Zip(defined, (a, b) => (a - b).Magnitude).Max(), 0, 1e-8);
    }

    [Theory]
    [InlineData("solr")]
    [InlineData("one-path")]
    [InlineData("trl")]
    public async Task A_guided_calibration_corrects_a_campaign_as_it_records(string method)
    {
        const string Bench = """
            sweep: { start: 27 GHz, stop: 29 GHz, points: 101 }
            array: { elements: 3, spacing: 5 mm }
            estimate: off
            selector: { plugin: simulated-rail, speed: 10 m/s }
            calibration: c.cal.h5
            receiver:
              plugin: simulated
              parameters: [S21, S11, S12, S22]
              chain: { cable_delay: 15 ns, mismatch: 0.05, calibration_snr: 200 dB }
              scene: { snr: 200 dB, user: { range: 2 m, angle: 0 deg } }
            """;
        string campaign = folder.Write("scan.yaml", Bench), kit = folder.Write("kit.yaml", "{ short: {}, open: { c0: 0 }, load: {} }");

        (await Tool.RunAsync("calibrate", method, campaign, "--kit", kit, "--absolute", "--yes", "--out", folder["c.cal.h5"])).Succeeded();
        (await Tool.RunAsync("run", campaign, "--out", folder["run"])).Succeeded();

        using var recording = Recording.Open(folder["run/scan.h5"]);
        Assert.True(recording.Header.AbsoluteDelays);
        Assert.Equal(2, Delay.Of(recording.Header.Frequencies, recording.ReadChannel().Sweep(0, 1).ToArray()) * Physics.SpeedOfLight, 1e-3);
    }

    [Fact]
    public async Task A_guided_calibration_that_loses_its_operator_is_resumed()
    {
        string[] command = ["calibrate", "solt", "samples/calibration/analyser.yaml", "--absolute", "--out", folder["c.cal.h5"]];
        using ChildProcess first = Tool.Start(command);
        await first.Input.WriteAsync("\n\n\n");
        ProcessResult stopped = await first.FinishAsync();

        ProcessResult resumed = await Tool.RunAsync([.. command, "--resume", "--yes"]);

        Assert.Equal(2, stopped.Status);
        Assert.Contains("--resume", stopped.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("port 1", resumed.Error, StringComparison.Ordinal);
        Assert.Matches(@"forward transmission tracking .* 15\.\d\d ns", resumed.Succeeded());
        Assert.Equal([folder["c.cal.h5"]], Directory.GetFileSystemEntries(folder.Path));
    }
}
