using System.Globalization;
using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Scpi;
using ElaaLab.Plugins.Vna;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.Vna;

public class VnaTests
{
    private const string Averaged = "{ start: 1 GHz, stop: 1.2 GHz, points: 21, if_bandwidth: 1 kHz, power: -2.5 dBm, averages: 3 }";

    private static readonly string[] Models = ["Pna", "Ena", "Znb", "Cmt", "Anritsu"];

    public static TheoryData<string> ScpiModels { get; } = [.. Models];

    public static IEnumerable<object[]> ModelsAndLinks =>
        from model in Models from link in new[] { "5025::SOCKET", "INSTR", "hislip0" } select new object[] { model, link };

    [Theory]
    [MemberData(nameof(ModelsAndLinks))]
    public async Task Each_dialect_is_recognised_and_recovers_the_scene_over_each_transport(string model, string link)
    {
        await using Rig rig = await StartAsync(Receiver(link), model: model);
        await rig.RecoversSceneAsync(1e-9);
        Assert.Empty(rig.Device<NetworkAnalyser>().Refused);
        Assert.False(rig.Device<NetworkAnalyser>().RfIsOn);
    }

    [Theory]
    [InlineData("Librevna", 21)]
    [InlineData("Nanovna", 21)]
    [InlineData("Nanovna", 203)]
    [InlineData("Litevna", 21)]
    [InlineData("NanovnaV2", 21)]
    [InlineData("Fieldfox", 21)]
    public async Task The_small_analysers_recover_the_scene(string model, int points)
    {
        await using Rig rig = await StartAsync(sweep: Averaged.Replace("21", $"{points}"), model: model);
        await rig.RecoversSceneAsync();
    }

    [Theory]
    [MemberData(nameof(ScpiModels))]
    public async Task Averages_hold_nothing_of_the_last_element_and_a_second_run_finds_its_traces(string model)
    {
        await using Rig rig = await StartAsync(
            Receiver("hislip0", "parameters: [S11, s21], parameter: S21, ascii: true"), sweep: Averaged, model: model);
        await rig.RecoversSceneAsync();
        await using DeviceSession again = await rig.OpenAsync();
        var settings = again.Header.Devices["receiver"].Settings;
        Assert.Equal(["S21", "S11"], again.Header.Parameters);
        Assert.Equal(("1000", "-2.5", "3"), (settings["if_bandwidth_hz"], settings["power_dbm"], settings["averages"]));
        Assert.Empty(rig.Device<ScpiDevice>().Refused);
    }

    [Theory]
    [InlineData("Pna")]
    [InlineData("Znb")]
    [InlineData("Anritsu")]
    public async Task All_four_parameters_and_the_switch_terms_come_from_one_sweep(string model)
    {
        await using Rig rig = await StartAsync(Receiver("INSTR", "parameters: [S21, S11, S12, S22], switch_terms: true"), model: model);
        await (await rig.OpenAsync()).DisposeAsync();
        await using DeviceSession session = await rig.OpenAsync();
        var sweep = await rig.MeasureAsync(session, 2);
        Assert.Equal(["S21", "S11", "S12", "S22", "GammaF", "GammaR"], session.Header.Parameters);
        Assert.Equal([true, false, true, false, false, false], sweep.Traces.Select(
            trace => trace.SequenceEqual(rig.Truth(2, session.Header.Frequencies))));
        Assert.Equal(1, rig.Lab.Sweeps);
        Assert.Empty(rig.Device<ScpiDevice>().Refused);
    }

    [Theory]
    [InlineData("Ena", "switch_terms: true", Rig.Sweep, "only from PNA, R&S and Anritsu")]
    [InlineData("Cmt", "parameter: B/R1", Rig.Sweep, "such as B/R1, can be read only from")]
    [InlineData("Fieldfox", "parameter: S31", Rig.Sweep, "but not S31")]
    [InlineData("Librevna", "parameter: S31", Rig.Sweep, "but not S31")]
    [InlineData("Znb", "", "{ start: 1 GHz, stop: 2 GHz, points: 3, power: 30 dBm }", "refused 'SOUR1:POW 30'")]
    [InlineData("Librevna", "", "{ start: 5 GHz, stop: 7 GHz, points: 21 }", "sweeps from 5 GHz to 6 GHz")]
    [InlineData("Librevna", "", "{ start: 1 GHz, stop: 2 GHz, points: 5000 }", "4501 points, not 5000")]
    [InlineData("Librevna", "", "{ start: 4000000000 Hz, stop: 4000000005 Hz, points: 21 }", "do not rise")]
    public async Task What_the_analyser_cannot_do_stops_the_run_before_its_first_sweep(
        string model, string options, string sweep, string expected)
    {
        await using Rig rig = await StartAsync(Receiver("5025::SOCKET", options), sweep: sweep, model: model);
        Assert.Contains(expected, (await Assert.ThrowsAsync<DeviceException>(rig.OpenAsync)).Message);
    }

    [Theory]
    [InlineData("Pna", "refused 'CALC1:PAR:EXT 'elaalab_S31',S31'")]
    [InlineData("Ena", "refused 'CALC1:PAR1:DEF S31'")]
    public async Task A_port_that_the_analyser_lacks_stops_the_run_before_its_first_sweep(string model, string expected)
    {
        await using Rig rig = await StartAsync(Receiver("5025::SOCKET", "parameter: S31"), model: model);
        rig.Device<NetworkAnalyser>().Ports = 2;
        Assert.Contains(expected, (await Assert.ThrowsAsync<DeviceException>(rig.OpenAsync)).Message);
    }

    [Fact]
    public async Task A_setting_that_the_analyser_rounds_is_stored_as_read_back_with_a_warning()
    {
        await using Rig rig = await StartAsync(sweep: Rig.Sweep.Replace("1 kHz", "1.2 kHz"));
        rig.Edit(text => text.Replace("plugin: vna", "plugin: vna, setup: ['SENS:SWE:TYPE LIN'], read_back: { correction: 'SENS:CORR?' }"));
        DeviceSession session = await rig.OpenAsync();
        DeviceInfo info = session.Header.Devices["receiver"];
        Assert.Equal(("1500", "0"), (info.Settings["if_bandwidth_hz"], info.Settings["correction"]));
        Assert.Contains("1.5 kHz, not 1.2 kHz", Assert.Single(info.Warnings));
        await rig.RecoversSceneAsync(open: session);
    }

    [Fact]
    public async Task An_overload_in_the_error_queue_marks_the_sweep_and_does_not_stop_the_run()
    {
        await using Rig rig = await StartAsync(sweep: Averaged.Replace("-2.5 dBm", "20 dBm"), model: "Pna");
        await using DeviceSession session = await rig.OpenAsync();
        Assert.True((await rig.MeasureAsync(session, 3)).Overloaded);
    }

    [Fact]
    public async Task A_sweep_that_the_users_setup_changes_is_refused_and_not_changed_back()
    {
        await using Rig rig = await StartAsync();
        rig.Edit(text => text.Replace("plugin: vna", "plugin: vna, setup: ['SENS:SWE:POIN 5']"));
        Assert.Contains("check 'setup'", (await Assert.ThrowsAsync<DeviceException>(rig.OpenAsync)).Message);
    }

    [Fact]
    public async Task A_narrow_sweep_keeps_every_hertz_under_a_decimal_comma()
    {
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" } };
        await using Rig rig = await StartAsync(sweep: "{ start: 40000000000.5 Hz, stop: 40000000010.5 Hz, points: 11, power: -7.5 dBm }");
        await using DeviceSession session = await rig.OpenAsync();
        Assert.Equal(Enumerable.Range(0, 11).Select(k => 40_000_000_000.5 + k), session.Header.Frequencies);
    }

    [Fact]
    public void The_deadline_grows_with_sweep_time_averages_and_ports_and_can_be_overridden()
    {
        var sweep = new SweepSettings { Start = 1e9, Stop = 2e9, Points = 11, Averages = 80 };
        var options = new VnaOptions { Resource = "", Parameters = ["S11", "S22", "S33"] };
        Assert.Equal(5 + (1.5 * 10 * 80 * 3), new VnaSetup(options, sweep).Deadline(10).TotalSeconds);
        Assert.Equal(7, new VnaSetup(options with { SweepTimeout = TimeSpan.FromSeconds(7) }, sweep).Deadline(10).TotalSeconds);
    }

    [Fact]
    public async Task A_sweep_that_outlasts_the_timeout_is_awaited_unless_the_override_is_shorter()
    {
        // 3 averages of 21 points at 20 Hz take 3.2 s.
        string receiver = Receiver("hislip0").Replace("60 s", "3 s");
        await using Rig rig = await StartAsync(
            receiver, null, "{ elements: 1, spacing: 1 m }", Averaged.Replace("1 kHz", "20 Hz"), "Znb", instant: false);
        await rig.RecoversSceneAsync();
        Assert.Empty(rig.Notes);

        rig.Edit(text => text.Replace("plugin: vna", "plugin: vna, sweep_timeout: 20 ms"));
        await using IReceiver hasty = await rig.Campaign.Receiver.OpenAsync(rig.Context, Never);
        Assert.Contains(
            "within 20 ms", (await Assert.ThrowsAsync<DeviceException>(() => hasty.MeasureAsync(new(0, 0, default), Never))).Message);
    }

    [Fact]
    public async Task A_librevna_that_cannot_tell_a_fresh_sweep_is_refused()
    {
        var error = await Assert.ThrowsAsync<DeviceException>(() => MeasureAsync(lab => new LibreVnaGui(lab, "1.4.0")));
        Assert.False(error.IsTransient);
        Assert.Contains("version 1.6 or later", error.Message);
    }

    [Fact]
    public async Task An_unknown_analyser_is_refused_until_its_dialect_is_given()
    {
        Assert.Contains("set 'dialect'", (await Assert.ThrowsAsync<DeviceException>(
            () => MeasureAsync(lab => new Ena(lab, "Siglent,SNA5014A,1,1.0")))).Message);
        await MeasureAsync(lab => new Ena(lab, "Siglent,SNA5014A,1,1.0"), VnaFamily.Ena);
    }

    [Theory]
    [InlineData("Early", null)]
    [InlineData("Original", "100")]
    [InlineData("DiSlord", "100")]
    public async Task Each_nanovna_firmware_is_measured_in_its_own_way(string firmware, string? bandwidth)
    {
        DeviceInfo info = await MeasureAsync(lab => new NanoVnaShell(lab, Enum.Parse<NanoVnaFirmware>(firmware)), VnaFamily.Nanovna);
        Assert.Equal(bandwidth, info.Settings.GetValueOrDefault("if_bandwidth_hz"));
    }

    [Theory]
    [InlineData("parameter: 'S21;*RST'", "is not an S-parameter")]
    [InlineData("parameter: B/B", "is not an S-parameter")]
    [InlineData("parameters: [B/R1,1]", "needs quotes")]
    [InlineData("parameter: B2D1/A1D2", "is not an S-parameter")]
    [InlineData("parameter: B/R1, dialect: fieldfox", "only from PNA")]
    [InlineData("switch_terms: true, dialect: ena", "only from PNA")]
    [InlineData("parameter: S22, dialect: nanovna-v2", "but not S22")]
    [InlineData("setup: [pause], dialect: litevna", "no text commands")]
    [InlineData("channels: [S21, B/R1]", "repeats an earlier channel")]
    [InlineData("channels: [S21, S31], parameter: S11", "Leave out 'parameter'")]
    [InlineData("setup: ['*IDN?']", "is a query")]
    [InlineData("timeout: 0 s", "above zero")]
    public void Wrong_options_are_refused_at_their_line(string option, string expected) =>
        Assert.Matches($"line 5: .*{expected}", Refusal($"{{ plugin: vna, resource: 'TCPIP::vna.example::INSTR', {option} }}"));

    private static string Receiver(string link, string options = "") =>
        $"{{ plugin: vna, resource: 'TCPIP::vna.example::{link}', timeout: 60 s, {options} }}";

    /// <summary>Takes one sweep from an emulator that no rehearsal offers, and requires it to be the scene's.</summary>
    private static async Task<DeviceInfo> MeasureAsync(Func<Lab, IStreamDevice> emulator, VnaFamily? dialect = null)
    {
        var lab = new Lab(Scene, ArrayGeometry.Line(1, 1)) { Instant = true };
        await using IEndpoint endpoint = dialect == VnaFamily.Nanovna
            ? PseudoTerminal.Serve(emulator(lab))
            : TcpServer.Socket(emulator(lab));
        var bench = new Bench(new() { Start = 1e8, Stop = 2e8, Points = 11, IfBandwidth = 100 }, lab.Array);
        var options = new VnaOptions { Resource = endpoint.Resource, Dialect = dialect, Timeout = TimeSpan.FromMinutes(1) };
        await using IReceiver receiver = await new VnaPlugin().OpenAsync(options, new(bench, new Person()), Never);
        var sweep = await receiver.MeasureAsync(new(0, 0, lab.Array[0]), Never);
        Assert.All(sweep.Traces[0].Zip(lab.Sweep(receiver.Frequencies)("S21")), pair => Assert.InRange(
            (pair.First - pair.Second).Magnitude, 0, 1e-8));
        return receiver.Info;
    }
}
