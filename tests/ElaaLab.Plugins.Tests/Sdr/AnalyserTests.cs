using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Plugins.Sdr;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.Sdr;

public class AnalyserTests
{
    private const string Analyser = "plugin: sdr, resource: 'TCPIP::sa.example::hislip0', timeout: 60 s",
        Locked = $"{{ {Analyser}, shared_clock: true, trigger: external }}";

    [Theory]
    [InlineData("Fsw")]
    [InlineData("Xseries")]
    public async Task What_the_last_user_left_on_is_undone_or_recorded_and_the_analyser_is_left_sweeping(string model)
    {
        await using Rig rig = await StartAsync(Locked, model: model);
        SignalAnalyser analyser = rig.Device<SignalAnalyser>();
        analyser.LeaveDirty();
        DeviceSession session = await rig.OpenAsync();
        await rig.RecoversSceneAsync(1e-5, Generator.Level, session);
        var settings = session.Header.Devices["receiver"].Settings;
        Assert.Equal(("30", "1", "256000000"), (settings["attenuation_db"], settings["preamplifier"], settings["usable_bandwidth_hz"]));
        Assert.Empty(analyser.Refused);
        Assert.True(analyser is { Continuous: true, Triggered: false });
    }

    [Theory]
    [InlineData("Fsw", "SENS:SWAP OFF")]
    [InlineData("Xseries", "SPEC NORM")]
    public async Task A_model_without_those_settings_is_used_and_leaves_only_one_query_unanswered(string model, string command)
    {
        await using Rig rig = await StartAsync(Locked, model: model);
        rig.Device<SignalAnalyser>().RemoveOptions();
        DeviceSession session = await rig.OpenAsync();
        await rig.RecoversSceneAsync(1e-5, Generator.Level, session);
        Assert.Contains(command, session.Header.Devices["receiver"].Settings["not_accepted"]);
        Assert.Single(rig.Device<SignalAnalyser>().Refused, refused => refused.EndsWith('?'));
    }

    [Theory]
    [InlineData("Fsw", 160e6, 32, "usable bandwidth is 160 MHz, but the pilot needs 210 MHz")]
    [InlineData("Xseries", 160e6, 32, "usable bandwidth is 160 MHz, but the pilot needs 210 MHz")]
    [InlineData("Fsw", 512e6, 24, "raise 'fft_size'")]
    public async Task A_pilot_wider_than_the_usable_bandwidth_is_refused(string model, double hardware, int fftSize, string expected)
    {
        await using Rig rig = await StartAsync($"{{ {Analyser}, fft_size: {fftSize} }}", model: model);
        rig.Device<SignalAnalyser>().MaxBandwidth = hardware;
        Assert.Contains(expected, (await Assert.ThrowsAsync<DeviceException>(rig.OpenAsync)).Message);
        Assert.True(rig.Device<SignalAnalyser>().Continuous);
    }

    [Theory]
    [InlineData("Fsw")]
    [InlineData("Xseries")]
    public async Task A_live_capture_that_lost_samples_is_repeated(string model)
    {
        await using Rig rig = await StartAsync(Locked, selector: null, array: "{ elements: 1, spacing: 1 m }", model: model);
        rig.Device<SignalAnalyser>().Drops.Enqueue(150..157);
        rig.Device<SignalAnalyser>().Drops.Enqueue(40..43);
        List<string> warnings = [];
        await using IReceiver receiver = await rig.Campaign.Receiver.OpenAsync(rig.Context with { Warn = warnings.Add }, Never);
        var sweep = await receiver.MeasureAsync(new(0, 0, rig.Campaign.Bench.Array[0]), Never);
        var pairs = sweep.Traces[0].Zip(rig.Truth(0, receiver.Frequencies));
        Assert.InRange(pairs.Max(pair => ((pair.First / Generator.Level) - pair.Second).Magnitude), 0, 1e-5);
        Assert.Equal(2, warnings.Count(warning => warning.Contains("It is repeated")));
        Assert.Equal(3, rig.Lab.Sweeps);
    }

    [Fact]
    public async Task A_live_capture_that_keeps_losing_its_time_is_never_stored()
    {
        await using Rig rig = await StartAsync(Locked);
        Enumerable.Repeat(45..50, 3).ToList().ForEach(rig.Device<SignalAnalyser>().Drops.Enqueue);
        await rig.RecoversSceneAsync(1e-5, Generator.Level);
        Assert.Single(rig.Notes, note => note.Contains("Too little of it can be used"));
    }

    [Theory]
    [InlineData("Fsw")]
    [InlineData("Xseries")]
    public async Task Giving_up_on_a_capture_names_the_key_that_would_wait_longer(string model)
    {
        await using Rig rig = await StartAsync(Locked.Replace("60 s", "3 s"), model: model);
        await using DeviceSession session = await rig.OpenAsync();
        rig.Lab.Faults.Schedule(Fault.LateCompletion);
        await rig.MeasureAsync(session, 0);
        Assert.Contains(rig.Notes, note => note.Contains("raise 'timeout'"));
    }

    [Fact]
    public void Only_the_options_that_leave_the_sweeps_alone_may_change_on_resume() => Assert.Equal(
        ["Dialect", "KeepsPhase", "Resource", "SavePilot", "Soapy", "SoapyLibrary", "Timeout", "UseVisa", "VisaLibrary"],
        typeof(SdrOptions).GetProperties().Where(option => option.IsDefined(typeof(MayChangeOnResumeAttribute), inherit: false))
            .Select(option => option.Name).Order());
}
