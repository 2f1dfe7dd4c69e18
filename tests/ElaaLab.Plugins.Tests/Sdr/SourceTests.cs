using System.Numerics;
using ElaaLab.Campaigns;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Plugins.Sdr.Sigmf;
using ElaaLab.Plugins.Sdr.Sounding;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.Sdr;

public class SourceTests
{
    private const string Analyser = "plugin: sdr, resource: 'TCPIP::sa.example::hislip0', timeout: 60 s",
        Locked = "shared_clock: true, trigger: external";
    private const string One = "{ elements: 1, spacing: 1 m }";

    /// <summary>
    /// Records the saved pilot through a delay and a gain that depend on the file's number, with an offset, as NumPy sees SigMF.
    /// </summary>
    private const string Recorder = """
        import hashlib, json, sys, numpy as np
        folder, datatype, dtype, scale, zero = sys.argv[1:4] + [float(a) for a in sys.argv[4:]]
        meta, raw = json.load(open(f"{folder}/pilot.sigmf-meta")), open(f"{folder}/pilot.sigmf-data", "rb").read()
        assert meta["global"]["core:sha512"] == hashlib.sha512(raw).hexdigest() and meta["annotations"] == []
        pilot = np.tile(np.frombuffer(raw, "<c8"), 2)
        for n in range(1, 13):
            turn = np.exp(1j * (n + 0.03 * np.arange(len(pilot))))
            both = np.stack([np.roll(pilot, 7 * n), 0.05 * n * np.roll(pilot, 7 * n + 2)], 1) * turn[:, None]
            parts = both.view(float) * scale + zero
            (parts if "f" in dtype else parts.round()).astype(dtype).tofile(f"{folder}/take{n}.sigmf-data")
            header = meta["global"] | {"core:datatype": datatype, "core:num_channels": 2.0, "core:sha512": None}
            with open(f"{folder}/take{n}.sigmf-meta", "w", encoding="utf-16") as file:
                json.dump(meta | {"global": header}, file)
        """;

    [Theory]
    [InlineData("Fsw")]
    [InlineData("Xseries")]
    public async Task Each_analyser_recovers_the_scene_with_a_shared_clock_and_trigger_and_again_when_reopened(string model)
    {
        await using Rig rig = await StartAsync($"{{ {Analyser}, {Locked} }}", model: model);
        await rig.RecoversSceneAsync(1e-5, Generator.Level);
        Assert.Empty(rig.Device<SignalAnalyser>().Refused);
        await rig.RecoversSceneAsync(1e-5, Generator.Level);
    }

    [Fact]
    public async Task Replayed_captures_recover_the_scene_through_their_reference_channel()
    {
        await using Rig rig = await StartAsync("{ plugin: sdr, replay: any, channel: 3, reference_channel: 1 }", selector: null);
        await rig.RecoversSceneAsync(2e-3);
    }

    [Fact]
    public async Task A_free_running_analyser_keeps_the_magnitudes_and_says_that_the_array_is_not_coherent()
    {
        await using Rig rig = await StartAsync($"{{ {Analyser}, shared_clock: false, trigger: external }}");
        await using DeviceSession session = await rig.OpenAsync();
        Assert.Contains("not coherent", Assert.Single(session.Header.Warnings));
        Assert.Contains("not coherent", Assert.Single(rig.Campaign.Receiver.Plan.Warnings));
        var pairs = (await rig.MeasureAsync(session, 3)).Traces[0].Zip(rig.Truth(3, session.Header.Frequencies));
        Assert.All(pairs, pair => Assert.Equal(pair.Second.Magnitude, pair.First.Magnitude / Generator.Level, 1e-4));
    }

    [Theory]
    [InlineData("Fsw", -40, true)]
    [InlineData("Fsw", 0, false)]
    [InlineData("Xseries", -40, true)]
    [InlineData("Xseries", 0, false)]
    public async Task A_signal_above_the_reference_level_is_reported(string model, int level, bool overloaded)
    {
        await using Rig rig = await StartAsync($"{{ {Analyser}, {Locked}, reference_level: {level} dBm }}", model: model);
        await using DeviceSession session = await rig.OpenAsync();
        Assert.Equal(overloaded, (await rig.MeasureAsync(session, 0)).Overloaded);
    }

    [SkippableTheory]
    [InlineData("cf32_le", "<f4", "1", "0", 1e-5)]
    [InlineData("ci16_be", ">i2", "30000", "0", 1e-3)]
    [InlineData("cu8", "u1", "127", "128", 0.05)]
    public async Task Captures_that_numpy_made_from_the_saved_pilot_are_replayed_in_the_order_of_their_numbers(
        string datatype, string dtype, string scale, string zero, double tolerance)
    {
        using var folder = new TempFolder();
        CampaignPlan campaign = Check(
            folder, "{ plugin: sdr, save_pilot: pilot, replay: 'take*', channel: 2, reference_channel: 1 }", selector: null);
        Assert.Contains("there are 0 captures", Assert.Single(campaign.Receiver.Plan.Warnings));
        await Outside.PythonAsync("numpy", Recorder, folder.Path, datatype, dtype, scale, zero);
        await using IReceiver receiver = await campaign.Receiver.OpenAsync(new(campaign.Bench, new Person()), Never);
        for (int take = 1; take <= 12; take++)
        {
            var sweep = await receiver.MeasureAsync(new(0, (take - 1) % 2, campaign.Bench.Array[(take - 1) / 2]), Never);
            var expected =
                receiver.Frequencies.Select(f => Complex.FromPolarCoordinates(0.05 * take, -Math.Tau * (f - 1.095e9) * 2 / 320e6));
            Assert.InRange(sweep.Traces[0].Zip(expected).Max(pair => (pair.First - pair.Second).Magnitude), 0, tolerance);
            Assert.False(sweep.Overloaded);
        }
    }

    [Theory]
    [InlineData("\"cf32_le\"", "\"rf32_le\"", "not a complex type")]
    [InlineData("320000000", "321000000", "sampled at 321 MHz")]
    [InlineData("1095000000", "2095000000", "tuned to 2.095 GHz")]
    [InlineData("\"core:sample_start\": 0", "\"core:sample_start\": 9999", "start in rising order")]
    [InlineData("\"core:sample_start\": 0", "\"core:sample_start\": 300", "fewer than the 64")]
    [InlineData("\"core:sha512\": \"", "\"core:sha512\": \"0", "do not match")]
    [InlineData("\"global\": {", "\"global\": [", "line 2")]
    public async Task A_capture_that_does_not_fit_is_refused_by_name(string good, string bad, string expected)
    {
        using var folder = new TempFolder();
        CampaignPlan campaign = Check(folder, "{ plugin: sdr, save_pilot: take1, replay: 'take{snapshot}' }", selector: null, array: One);
        File.Copy(folder["take1.sigmf-data"], folder["take2.sigmf-data"]);
        folder.Write("take2.sigmf-meta", File.ReadAllText(folder["take1.sigmf-meta"]).Replace(good, bad));
        var error = await Assert.ThrowsAsync<InputException>(async () =>
            await (await campaign.Receiver.OpenAsync(new(campaign.Bench, new Person()), Never))
                .MeasureAsync(new(0, 1, campaign.Bench.Array[0]), Never));
        Assert.Contains(expected, error.Message);
        Assert.Contains("take2.sigmf-meta", error.Message);
    }

    [Fact]
    public void The_pilot_of_format_version_1_is_still_the_pilot_and_another_sweeps_is_never_replaced()
    {
        using var folder = new TempFolder();
        foreach (string file in Directory.GetFiles(Repository.PathTo("tests/ElaaLab.Plugins.Tests/Formats"), "pilot-1.*"))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }

        var sweep = new SweepSettings { Start = 1e9, Stop = 1.2e9, Points = 21 };
        Assert.Equal(4 * 32, SigmfRecording.Open(folder["pilot-1.sigmf-meta"]).Segments[0].Length);
        PilotFile.Save(Pilot.For(sweep, symbols: 2, fftSize: null), folder["pilot-1"]);
        var error = Assert.Throws<InputException>(
            () => PilotFile.Save(Pilot.For(sweep with { Stop = 1.4e9 }, symbols: 2, fftSize: null), folder["pilot-1"]));
        Assert.Contains("is not this sweep's pilot", error.Message);
    }

    [Theory]
    [InlineData("{ plugin: sdr }", "either the 'resource'")]
    [InlineData($"{{ {Analyser}, reference_channel: 2 }}", "one input")]
    [InlineData($"{{ {Analyser}, fft_size: 16 }}", "at least 23")]
    [InlineData($"{{ {Analyser}, symbols: 60000, fft_size: 4096 }}", "above the limit")]
    public void Wrong_options_are_refused(string receiver, string expected) => Assert.Contains(expected, Refusal(receiver));
}
