using ElaaLab.Campaigns;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Recordings;

namespace ElaaLab.Plugins.Tests.Vna;

/// <summary>Whole runs of an analyser whose receivers are elements.</summary>
public class MultiportTests
{
    private const string Zaber = "{ plugin: zaber, resource: 'TCPIP::rail.example::55550::SOCKET', timeout: 60 s, y: { step: 1 um } }";

    [Theory]
    [InlineData("Ena", "S21, S31, S41", null, null, 3)]
    [InlineData("Anritsu", "B/R1, C/R1, D/R1", Rig.Switch, "blocks", 6)]
    [InlineData("Znb", "S10_1, S21, b3/a1", Rig.Switch, "interleaved", 6)]
    [InlineData("Pna", "S21, S31, S41", Zaber, "interleaved", 9)]
    [InlineData("Pna", "S12, S13", Zaber, "blocks", 6)]
    public async Task Each_trigger_files_each_receiver_under_its_own_element(
        string model, string channels, string? selector, string? layout, int elements)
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
        Assert.Empty(rig.Device<NetworkAnalyser>().Refused);

        // A calibration asks for one element at a time.
        await rig.RecoversSceneAsync();
    }

    [Fact]
    public void An_array_that_does_not_fit_the_channels_is_refused_in_the_dry_run() =>
        Assert.Matches("line 2: .*multiple of 4", Rig.Refusal(Rig.Vna.Replace(" }", ", channels: [S21, S31, S41, S51] }")));
}
