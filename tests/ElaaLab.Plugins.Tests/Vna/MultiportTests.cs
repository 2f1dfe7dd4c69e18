using ElaaLab.Calibration;
using ElaaLab.Campaigns;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Recordings;

namespace ElaaLab.Plugins.Tests.Vna;

/// <summary>Whole runs of an analyser whose receivers are elements.</summary>
public class MultiportTests
{
    private const string Zaber = "{ plugin: zaber, resource: 'TCPIP::rail.example::55550::SOCKET', timeout: 60 s, y: { step: 1 um } }";

    [Theory]
    [InlineData("Ena", "S21, S31, S41", null, null, 3, "S21 = 1:1:1; S31 = 2:1:2; S41 = 3:1:3")]
    [InlineData("Anritsu", "B/R1, C/R1, D/R1", Rig.Switch, "blocks", 6, "B/R1 = 1:1:2; C/R1 = 3:1:4; D/R1 = 5:1:6")]
    [InlineData("Znb", "S10_1, S21, b3/a1", Rig.Switch, "interleaved", 6, "S10_1 = 1:3:4; S21 = 2:3:5; B3/A1 = 3:3:6")]
    [InlineData("Pna", "S21, S31, S41", Zaber, "interleaved", 9, "S21 = 1:3:7; S31 = 2:3:8; S41 = 3:3:9")]
    [InlineData("Pna", "S12, S13", Zaber, "blocks", 6, "S12 = 1:1:3; S13 = 4:1:6")]
    public async Task Each_trigger_files_each_receiver_under_its_own_element(
        string model, string channels, string? selector, string? layout, int elements, string wiring)
    {
        await using Rig rig = await Rig.StartAsync(
            Rig.Vna.Replace(" }", $", channels: [{channels}] }}"),
            layout is null ? selector : $"{selector}\nchannels: {layout}",
            $"{{ elements: {elements}, spacing: 40 mm }}",
            model: model);
        using var folder = new TempFolder();
        RunResult run = await Rig.Runner.RunAsync(rig.Campaign.Campaign, folder.Path);

        using Recording recording = Recording.Open(run.Recordings.Single());
        ChannelData channel = recording.ReadChannel();
        for (int element = 0; element < elements; element++)
        {
            var errors = channel.Sweep(1, element).ToArray().Zip(rig.Truth(element, channel.Frequencies), (a, b) => (a - b).Magnitude);
            Assert.InRange(errors.Max(), 0, 1e-6);
        }

        Assert.Equal(2 * elements / channels.Split(',').Length, rig.Lab.Sweeps);
        Assert.Equal(channels.Replace(',', ';'), recording.Header.Devices["receiver"].Settings["channels"], ignoreCase: true);
        string[] names = channels.ToUpperInvariant().Split(", ");
        Assert.Equal([$"{names[0]}..{names[^1]}"], recording.Header.Parameters);
        Assert.Equal(wiring, recording.Header.Provenance["channels"]);
        Assert.Empty(rig.Device<NetworkAnalyser>().Refused);

        // A calibration asks for one element at a time.
        await rig.RecoversSceneAsync();
    }

    [Fact]
    public async Task A_calibration_of_the_receivers_fits_them_and_is_doubted_in_another_order()
    {
        await using Rig rig = await Rig.StartAsync(
            Rig.Vna.Replace(" }", ", channels: [S21, S31, S41] }"), selector: null, "{ elements: 3, spacing: 40 mm }");
        RfCalibration calibration;
        await using (DeviceSession session = await rig.OpenAsync())
        {
            calibration = await new OverTheAirMethod { Source = new(2, 0, 0) }.GuideAsync(session, cancellation: Rig.Never);
            Assert.DoesNotContain(calibration.Check(session.Header), warning => warning.Text.Contains("made for"));
        }

        rig.Edit(text => text.Replace("S31", "other").Replace("S41", "S31").Replace("other", "S41"));
        await using DeviceSession swapped = await rig.OpenAsync();
        Assert.Contains(calibration.Check(swapped.Header), warning => warning.Text.Contains("made for S21..S41"));
    }

    [Fact]
    public void An_array_that_does_not_fit_the_channels_is_refused_in_the_dry_run() =>
        Assert.Matches("line 2: .*multiple of 4", Rig.Refusal(Rig.Vna.Replace(" }", ", channels: [S21, S31, S41, S51] }")));
}
