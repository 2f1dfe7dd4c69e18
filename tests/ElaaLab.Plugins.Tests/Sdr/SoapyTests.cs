using System.Numerics;
using ElaaLab.Campaigns;
using ElaaLab.Emulators.Analysers;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.Sdr;

public class SoapyTests
{
    private const string Radio = "plugin: sdr, soapy: 'driver=loopback'", Gains = "gain: 30 dB, tx_gain: 20 dB";

    [Theory]
    [InlineData("")]
    [InlineData("short_reads=1,turns=1")]
    [InlineData("lag=0.1")]
    [InlineData("no_time=1,lag=0.015")]
    [InlineData("no_timed_start=1")]
    public async Task Each_sweep_is_of_the_element_that_was_selected_before_it_was_asked_for(string behaviour)
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(behaviour);
        await using (IReceiver receiver = await radio.OpenAsync())
        {
            foreach (int element in new[] { 1, 4, 2 })
            {
                radio["element"] = element;
                Sweep sweep = await receiver.MeasureAsync(radio.Request(), Never);
                AssertClose(LoopbackRadio.Truth(1, element, receiver.Frequencies), sweep);
                Assert.False(sweep.Overloaded);
            }

            Assert.Equal("loopback, cable, 31C9", receiver.Info.Identity);
            Assert.Equal(("160000", "20"), (receiver.Info.Settings["rx4_sample_rate_hz"], receiver.Info.Settings["tx1_gain_db"]));
            Assert.Equal((1, 0, 1), (radio["starts"], radio["agc"], radio["radiating"]));
        }

        await LoopbackRadio.UntilAsync(() => radio["open"] == 0);
        Assert.Equal((0, -10, 0), (radio["radiating"], radio["tx1_gain"], radio["streams"]));
        Assert.Empty(radio.Warnings);
    }

    [Fact]
    public async Task Several_channels_are_several_elements_in_the_order_of_the_list()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(keys: "channels: [3, 1, 2], reference_channel: 4", channels: 3);
        await using var receiver = (IArrayReceiver)await radio.OpenAsync();
        radio["element"] = 2;
        IReadOnlyList<Sweep> sweeps = await receiver.MeasureAsync([radio.Request(2), radio.Request(0)], Never);
        AssertClose(LoopbackRadio.Truth(2, 2, receiver.Frequencies), sweeps[0]);
        AssertClose(LoopbackRadio.Truth(3, 2, receiver.Frequencies), sweeps[1]);
        AssertClose(LoopbackRadio.Truth(1, 2, receiver.Frequencies), await receiver.MeasureAsync(radio.Request(1), Never));
        Assert.Equal("rx3; rx1; rx2", receiver.Info.Settings["channels"]);
        Assert.Contains("a phase of its own", Assert.Single(receiver.Info.Warnings));
    }

    [Fact]
    public async Task Without_a_reference_the_channels_keep_their_ratios_and_snapshots_agree()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync("short_reads=1", "channels: [1, 2]", channels: 2);
        await using var receiver = (IArrayReceiver)await radio.OpenAsync();
        radio["element"] = 1;
        IReadOnlyList<Sweep> first = await receiver.MeasureAsync([radio.Request(0), radio.Request(1)], Never);
        Complex[] Ratio(Complex[] one, Complex[] two) => [.. two.Zip(one, Complex.Divide)];
        AssertClose(
            Ratio(LoopbackRadio.Truth(1, 1, receiver.Frequencies), LoopbackRadio.Truth(2, 1, receiver.Frequencies)),
            new(Ratio(first[0].Traces[0], first[1].Traces[0])));
        AssertClose(first[1].Traces[0], await receiver.MeasureAsync(radio.Request(1), Never));
        Assert.DoesNotContain(receiver.Info.Warnings, warning => warning.Contains("not coherent"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("silent_drops=1")]
    public async Task An_overflow_repeats_the_capture_and_the_stream_keeps_running(string behaviour)
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync($"turns=1,{behaviour}", "reference_channel: 4, symbols: 64");
        await using IReceiver receiver = await radio.OpenAsync();
        (radio["element"], radio["drops"]) = (3, 1e6);
        Task<Sweep> sweep = receiver.MeasureAsync(radio.Request(), Never);
        double enough = radio["drops"] - 60;
        await LoopbackRadio.UntilAsync(() => radio["drops"] < enough);
        Assert.False(sweep.IsCompleted);
        radio["drops"] = 0;
        AssertClose(LoopbackRadio.Truth(1, 3, receiver.Frequencies), await sweep);
        Assert.Equal(1, radio["starts"]);
        Assert.Contains(radio.Warnings, warning => warning.Contains("It is repeated"));
    }

    [Fact]
    public async Task An_underflow_repeats_the_capture()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(keys: "reference_channel: 4, symbols: 512");
        await using IReceiver receiver = await radio.OpenAsync();
        for (Task sweep = Task.CompletedTask; radio.Warnings is []; await sweep)
        {
            radio["underflow_in"] = 10;
            sweep = receiver.MeasureAsync(radio.Request(), Never);
        }

        Assert.Contains("It is repeated", Assert.Single(radio.Warnings));
    }

    [Fact]
    public async Task A_radio_that_only_receives_leaves_its_transmitter_alone_and_needs_a_pilot_on_its_reference()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync("half_duplex=1", "reference_channel: 4, transmit: false");
        await using IReceiver receiver = await radio.OpenAsync();
        Assert.Contains("holds no pilot", await FaultAsync(receiver.MeasureAsync(radio.Request(), Never)));
        Assert.Equal((1, 0), (radio["streams"], radio["tx1_hz"]));
    }

    [Fact]
    public async Task A_clipped_reference_marks_the_sweep()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(keys: "reference_channel: 4, reference_gain: 46 dB");
        await using IReceiver receiver = await radio.OpenAsync();
        Assert.True((await receiver.MeasureAsync(radio.Request(), Never)).Overloaded);
    }

    [Theory]
    [InlineData("rx_fails")]
    [InlineData("tx_fails")]
    public async Task A_fault_turns_the_transmitter_down_and_closes_the_radio_before_anyone_asks(string fault)
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(keys: "channel: 2");
        await using IReceiver receiver = await radio.OpenAsync();
        radio[fault] = 1;
        await LoopbackRadio.UntilAsync(() => radio["open"] == 0);
        Assert.Equal((-10, 0), (radio["tx1_gain"], radio["streams"]));
        Assert.True((await Assert.ThrowsAsync<DeviceException>(() => receiver.MeasureAsync(radio.Request(), Never))).IsTransient);
    }

    [Fact]
    public async Task A_read_that_never_returns_ends_at_the_timeout_with_the_transmitter_off()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(keys: "channel: 2, timeout: 3 s");
        await using IReceiver receiver = await radio.OpenAsync();
        radio["rx_hangs"] = 1;
        Assert.Contains("no unbroken capture", await FaultAsync(receiver.MeasureAsync(radio.Request(), Never)));
        await LoopbackRadio.UntilAsync(() => radio["radiating"] == 0);
        radio["rx_hangs"] = 0;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_host_starts_a_radio_again_only_if_it_keeps_its_phase(bool keeps)
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(keeps ? "" : "turns=1", $"reference_channel: 4, keeps_phase: {keeps}");
        await using var session = new DeviceSession(radio.Campaign, new Person(), _ => { });
        await session.OpenAsync(Never);
        radio["rx_fails"] = 1;
        await LoopbackRadio.UntilAsync(() => radio["open"] == 0);
        (radio["rx_fails"], radio["ring_full"], radio["element"]) = (0, 0, 1);
        if (keeps)
        {
            AssertClose(LoopbackRadio.Truth(1, 1, session.Header.Frequencies), await session.MeasureAsync(radio.Request(), Never));
            return;
        }

        Assert.Contains("so the run stops", await FaultAsync(session.MeasureAsync(radio.Request(), Never)));
        await using IReceiver resumed = await radio.OpenAsync(resumed: true);
        Assert.Contains("90 degrees", Assert.Single(resumed.Info.Warnings));
    }

    [Fact]
    public async Task A_second_start_for_another_points_settings_earns_a_warning()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync();
        var context = new DeviceContext(radio.Campaign.Bench, new Person());
        for (int earlier = 0; earlier < 2; earlier++)
        {
            await using IReceiver receiver = await radio.Campaign.Receiver.OpenAsync(context, Never);
            Assert.Equal(earlier, receiver.Info.Warnings.Count(warning => warning.Contains("started again")));
        }
    }

    [Theory]
    [InlineData("absent=1", "channel: 1", "no radio found")]
    [InlineData("rate=160010", "channel: 1", "samples at 160.01 kHz, not at the pilot's 160 kHz")]
    [InlineData("tx1_detuning=500", "channel: 1", "transmit channel 1 is tuned to")]
    [InlineData("rx2_detuning=0.5", "reference_channel: 2", "the phase between them would turn")]
    [InlineData("bandwidth=90000", "channel: 1", "the pilot needs 100 kHz")]
    [InlineData("agc_sticks=1", "channel: 1", "automatic gain control")]
    [InlineData("half_duplex=1", "channel: 1", "cannot transmit while it receives")]
    [InlineData("", "channel: 5", "no receive channel 5. It has 4")]
    [InlineData("", "tx_gain: 80 dB", "'tx_gain' is 80 dB, and transmit channel 1 takes -10 to 70 dB")]
    [InlineData("", "antenna: LNAX", "unknown antenna name")]
    [InlineData("", "antenna: RX1", "is 'RX2', not 'RX1'")]
    public async Task A_radio_that_cannot_do_what_is_asked_is_refused_before_it_transmits(string behaviour, string keys, string expected)
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(behaviour, keys);
        Assert.Contains(expected, await FaultAsync(radio.OpenAsync()));
        Assert.Equal((0, 0), (radio["open"], radio["radiating"]));
    }

    [Fact]
    public async Task Without_the_library_a_dry_run_warns_and_a_run_says_what_to_install()
    {
        using var folder = new TempFolder();
        CampaignPlan plan = Check(folder, $"{{ {Radio}, {Gains}, soapy_library: '{folder["absent.so"]}' }}");
        Assert.Contains(plan.Receiver.Plan.Warnings, warning => warning.Contains("needs SoapySDR 0.8"));
        Assert.Contains("needs SoapySDR 0.8", await FaultAsync(plan.Receiver.OpenAsync(new(plan.Bench, new Person()), Never)));
    }

    [Fact]
    public async Task A_library_of_another_version_is_refused()
    {
        using var folder = new TempFolder();
        string source = folder.Write("old.c", "const char *SoapySDR_getABIVersion(void) { return \"0.7\"; }");
        (await ChildProcess.RunAsync(Outside.Program("gcc"), "-shared", "-fPIC", source, "-o", folder["old.so"])).Succeeded();
        CampaignPlan plan = Check(folder, $"{{ {Radio}, {Gains}, soapy_library: '{folder["old.so"]}' }}");
        Assert.Contains("is SoapySDR 0.7", await FaultAsync(plan.Receiver.OpenAsync(new(plan.Bench, new Person()), Never)));
    }

    [Theory]
    [InlineData($"plugin: sdr, soapy: 'serial=1', {Gains}", "must name one driver")]
    [InlineData($"plugin: sdr, soapy: 'driver=loopback,driver=', {Gains}", "must name one driver")]
    [InlineData($"{Radio}, tx_gain: 0 dB", "needs its receive 'gain'")]
    [InlineData($"{Radio}, gain: 0 dB", "Give the 'tx_gain'")]
    [InlineData($"{Radio}, {Gains}, transmit: false", "'tx_gain' needs 'transmit: true'")]
    [InlineData($"{Radio}, {Gains}, channels: [1, 2], reference_channel: 2", "differ from each other")]
    [InlineData($"{Radio}, {Gains}, channels: [0, 1]", "numbers from 1")]
    [InlineData($"{Radio}, {Gains}, shared_clock: true, trigger: external", "'trigger' is for an analyser")]
    [InlineData($"{Radio}, {Gains}, replay: iq", "Give either")]
    [InlineData("plugin: sdr, replay: iq, channels: [1, 2]", "'channels' is for a live SDR")]
    public void A_bad_key_is_refused_with_its_line(string receiver, string expected)
    {
        string refusal = Refusal($"{{ {receiver} }}");
        Assert.Contains(expected, refusal);
        Assert.Matches(@"campaign\.yaml\D{1,8}5\b", refusal);
    }

    [Theory]
    [InlineData("reference_channel: 2", "", Generator.Level, 1e-5)]
    [InlineData("channels: [1, 2], reference_channel: 3", "channels: interleaved", 1, 1e-2)]
    public async Task A_rehearsal_needs_no_radio_and_recovers_the_scene(string keys, string wiring, double scale, double tolerance)
    {
        await using Rig rig = await StartAsync($"{{ {Radio}, {Gains}, timeout: 60 s, {keys} }}\n{wiring}");
        Assert.DoesNotContain("soapy:", rig.Campaign.Text);
        await rig.RecoversSceneAsync(tolerance, scale);
    }

    [Fact]
    public async Task A_rehearsal_plays_one_pilot_for_points_in_several_bands()
    {
        string points = "points: [low, { name: high, sweep: { start: 2 GHz, stop: 2.2 GHz } }]";
        await using Rig rig = await StartAsync($"{{ {Radio}, {Gains} }}\n{points}");
        Assert.Equal(["low", "high"], rig.Campaign.Bench.Points);
    }

    private static async Task<string> FaultAsync(Task task) => (await Assert.ThrowsAsync<DeviceException>(() => task)).Message;

    private static void AssertClose(Complex[] expected, Sweep sweep) =>
        Assert.InRange(expected.Zip(sweep.Traces[0]).Max(pair => (pair.First - pair.Second).Magnitude), 0, 1e-4);
}
