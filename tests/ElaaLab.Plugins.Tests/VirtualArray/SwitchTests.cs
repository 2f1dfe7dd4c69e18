using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Switches;
using ElaaLab.Plugins.VirtualArray;
using ElaaLab.Plugins.VirtualArray.Switches;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.VirtualArray;

public class SwitchTests
{
    private const string Scpi = "plugin: scpi-switch, timeout: 60 s, resource: 'TCPIP::s.example::INSTR'";
    private const string Telnet = "timeout: 60 s, resource: 'TCPIP::s.example::23::SOCKET'";
    private const string Serial = "timeout: 60 s, resource: COM3";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(6, $"{Scpi}, first_channel: 101")]
    [InlineData(4, $"{Scpi}, open_all: false, channels: ['1!1, 2!1', '1!1, 2!2', '1!2, 3!1', '1!2, 3!2']")]
    [InlineData(2, $"plugin: mini-circuits, {Telnet}, switch: c")]
    [InlineData(4, $"plugin: mini-circuits, {Telnet}, channels: [4, 2, 3, 1]")]
    [InlineData(6, "plugin: mini-circuits, timeout: 60 s, resource: 'http://s.example', switch: B")]
    [InlineData(8, $"plugin: mini-circuits, {Telnet}, slot: 2, type: SP8T")]
    [InlineData(6, $"plugin: serial-switch, {Serial}, select: 'SEL {{channel:D2}}', reply: OK, query: '?', state: 'CH{{channel}}', off: X")]
    [InlineData(6, $"plugin: serial-switch, {Serial}, select: '{{\"to\": {{channel}}}}', reply: 'on {{channel}}', line_end: cr")]
    [InlineData(12, $"plugin: serial-switch, {Serial}, select: \"\\xFF{{channel:byte}}\", query: Q, line_end: none, first_channel: 0")]
    public async Task Each_switch_recovers_the_scene(int elements, string selector)
    {
        await using Rig rig = await StartAsync(selector: $"{{ {selector} }}", array: $"{{ elements: {elements}, spacing: 40 mm }}");
        await rig.RecoversSceneAsync();
        Assert.Empty(rig.Notes);
    }

    [Fact]
    public async Task A_cascade_of_three_kinds_with_shared_and_ganged_switches_recovers_the_scene()
    {
        const string Cascade = $$"""
            { plugin: cascade, levels: [
              { ports: 2, scpi_switch: { timeout: 60 s, resource: 'TCPIP::trunk.example::5025::SOCKET' } },
              { ports: 4, mini_circuits: [{ {{Telnet}}, switch: A }, { {{Telnet}}, switch: B }] },
              { ports: 2, serial_switch: { {{Serial}}, select: 'P{channel}', reply: OK } } ] }
            """;
        await using Rig rig = await StartAsync(selector: Cascade, array: "{ elements: 15, spacing: 40 mm }");
        await rig.RecoversSceneAsync();
    }

    [Fact]
    public async Task A_relay_that_sticks_shut_is_found_before_any_sweep_through_it()
    {
        await using Rig rig = await StartAsync();
        await using IElementSelector selector = await rig.Campaign.Selector!.OpenAsync(rig.Context, Never);
        rig.Device<SwitchMatrix>().Stuck = "1";
        await selector.SelectAsync(rig.Lab.Array[0], Never);
        Assert.Contains("channel 1 is still closed", (await Assert.ThrowsAsync<DeviceException>(
            () => selector.SelectAsync(rig.Lab.Array[1], Never))).Message);
    }

    [Fact]
    public async Task A_switch_that_somebody_changed_during_the_sweep_fails_its_confirmation()
    {
        await using Rig rig = await StartAsync();
        await using IElementSelector ours = await rig.Campaign.Selector!.OpenAsync(rig.Context, Never);
        await ours.SelectAsync(rig.Lab.Array[2], Never);
        await using IElementSelector theirs = await rig.Campaign.Selector.OpenAsync(rig.Context, Never);
        Assert.True((await Assert.ThrowsAsync<DeviceException>(() => ours.ConfirmAsync(rig.Lab.Array[2], Never))).IsTransient);
    }

    [Fact]
    public async Task A_channel_that_the_switch_lacks_is_found_before_the_scan()
    {
        await using Rig rig = await StartAsync();
        rig.Edit(text => text.Replace("settle_time: 0 s", "first_channel: 2"));
        Assert.Contains("refused 'ROUT:OPEN (@7)'", (await Assert.ThrowsAsync<DeviceException>(rig.OpenAsync)).Message);
    }

    [Fact]
    public async Task A_keithley_s46_is_read_back_from_its_list_of_closed_channels()
    {
        var matrix = new SwitchMatrix(new Lab(Scene, ArrayGeometry.Line(1, 1)), keithley: true);
        Func<int?> port = matrix.Fit(["1", "2", "3", "4"]);
        await using var server = TcpServer.Socket(matrix);
        await StepsAsync(
            new ScpiSwitchPlugin(), new ScpiSwitchOptions { Resource = server.Resource, Timeout = Patience }, () => port()!.Value);
        Assert.Empty(matrix.Refused);
    }

    [Theory]
    [InlineData("1101", "1102", "1103", "1104")]
    [InlineData("1301,1101", "1301,1102", "1302,1201", "1302,1202")]
    [InlineData("2001,1101", "2001,1102", "2002,1201", "2003")]
    public async Task An_rf_multiplexer_that_cannot_open_a_channel_is_only_told_to_close(params string[] channels)
    {
        var (matrix, port) = RfMultiplexer(channels);
        await using var server = TcpServer.Socket(matrix);
        var options = new ScpiSwitchOptions { Resource = server.Resource, Timeout = Patience, Channels = channels };
        await StepsAsync(new ScpiSwitchPlugin(), options, () => port()!.Value);
    }

    [Fact]
    public async Task Banks_of_an_rf_multiplexer_that_nothing_chooses_between_are_refused()
    {
        string[] channels = ["1101", "1102", "1201", "1202"];
        await using var server = TcpServer.Socket(RfMultiplexer(channels).Matrix);
        var options = new ScpiSwitchOptions { Resource = server.Resource, Timeout = Patience, Channels = channels };
        var error = await Assert.ThrowsAsync<DeviceException>(() => StepsAsync(new ScpiSwitchPlugin(), options, () => -1));
        Assert.Contains("1201 is still closed while 1101 is selected", error.Message);
    }

    [Theory]
    [InlineData(16, "A")]
    [InlineData(2, "A")]
    [InlineData(4, "A")]
    [InlineData(4, "AB")]
    public async Task A_solid_state_mini_circuits_switch_takes_its_own_commands(int ports, string letters)
    {
        var frame = new MiniCircuitsFrame(solidState: true);
        Func<int> state = letters.Select(letter => frame.Fit($"{letter}", ports)).ToArray()[^1];
        await using var server = TcpServer.Socket(frame);
        var options = new MiniCircuitsOptions { Resource = server.Resource, Timeout = Patience, Switch = letters[^1..] };
        await StepsAsync(new MiniCircuitsPlugin(), options, () => state() - 1, ports);
    }

    [Fact]
    public async Task An_old_mini_circuits_sp4t_is_set_without_disturbing_its_neighbour()
    {
        var frame = new MiniCircuitsFrame(oldFirmware: true);
        var (a, b) = (frame.Fit("A", 4), frame.Fit("B", 4));
        await using var server = TcpServer.Socket(frame);
        var options = new MiniCircuitsOptions { Resource = server.Resource, Timeout = Patience };
        await StepsAsync(new MiniCircuitsPlugin(), options, () => a() - 1);
        await StepsAsync(new MiniCircuitsPlugin(), options with { Switch = "B" }, () => b() - 1);
        Assert.Equal(4, a());
    }

    [Fact]
    public async Task A_wrong_answer_of_a_home_made_controller_is_quoted()
    {
        await using Rig rig = await StartAsync(selector: $"{{ plugin: serial-switch, {Serial}, select: 'SEL {{channel}}', reply: OK }}");
        rig.Edit(text => text.Replace("SEL", "SET"));
        await using IElementSelector selector = await rig.Campaign.Selector!.OpenAsync(rig.Context, Never);
        Assert.Contains("'ERR', not 'OK', after 'SET 1'", (await Assert.ThrowsAsync<DeviceException>(
            () => selector.SelectAsync(rig.Lab.Array[0], Never))).Message);
    }

    [Theory]
    [InlineData($"{Scpi}, channels: [1, 2]", "lists 2 channels, but 6")]
    [InlineData($"{Scpi}, channels: [1, 2, 3, 4, 5, 5]", "'5' is listed twice")]
    [InlineData($"{Scpi}, channels: [1, 2, 3, 4, 5, '6);*RST']", "is not a channel")]
    [InlineData($"plugin: mini-circuits, {Telnet}, type: sp4t", "plugin: cascade")]
    [InlineData($"plugin: mini-circuits, {Telnet}, slot: 1", "needs the 'type'")]
    [InlineData($"plugin: serial-switch, {Serial}, select: NEXT", "must hold {channel}")]
    [InlineData($"plugin: serial-switch, {Serial}, select: '{{channel:Q}}'", "does not fit")]
    [InlineData($"plugin: cascade, levels: [{{ ports: 4, mini_circuits: {{ {Telnet} }} }}]", "reaches 4 elements")]
    [InlineData($"plugin: cascade, levels: [{{ ports: 6, mini_circuits: [{{ {Telnet} }}, {{ {Telnet} }}] }}]", "lists 2 switches")]
    [InlineData($"plugin: cascade, levels: [{{ ports: 2, mini_circuits: {{ {Telnet} }} }}, {{ ports: 4, "
        + $"mini_circuits: {{ {Telnet} }} }}]", "same switch twice")]
    [InlineData("plugin: cascade, levels: [{ ports: 6 }]", "exactly one of")]
    public void Wiring_that_cannot_work_is_refused_without_touching_a_device(string selector, string expected) =>
        Assert.Contains(expected, Refusal(selector: $"{{ {selector} }}"));

    [Fact]
    public void A_switch_that_nothing_confirms_earns_a_warning()
    {
        using var folder = new TempFolder();
        CampaignPlan campaign = Check(folder, selector: $"{{ plugin: serial-switch, {Serial}, select: '{{channel}}' }}");
        Assert.Contains("nothing confirms", Assert.Single(campaign.Selector!.Plan.Warnings));
    }

    [Fact]
    public async Task The_operator_is_asked_once_for_each_element_with_its_position()
    {
        var person = new Person();
        var bench = new Bench(new() { Start = 1, Stop = 1, Points = 1 }, ArrayGeometry.Line(2, 0.05));
        await using IElementSelector selector = await new ManualPlugin()
            .OpenAsync(new() { Prompt = "To {element} at {y}" }, new(bench, person), Never);
        foreach (int element in new[] { 0, 0, 1 })
        {
            await selector.SelectAsync(bench.Array[element], Never);
        }

        Assert.Equal(["To 1 at -25 mm", "To 2 at 25 mm"], person.Prompts);
    }

    /// <summary>A 34941A in slot 1, and plain relays in slot 2.</summary>
    private static (SwitchMatrix Matrix, Func<int?> Port) RfMultiplexer(string[] channels)
    {
        var matrix = new SwitchMatrix(new Lab(Scene, ArrayGeometry.Line(1, 1)));
        Func<int?> port = matrix.Fit(channels);
        Array.ForEach(["11", "12", "13", "14"], bank => matrix.FitBank($"{bank}01", $"{bank}02", $"{bank}03", $"{bank}04"));
        return (matrix, port);
    }

    private static async Task StepsAsync<T>(SwitchPlugin<T> plugin, T options, Func<int> port, int elements = 4)
        where T : SwitchOptions
    {
        var bench = new Bench(new() { Start = 1, Stop = 1, Points = 1 }, ArrayGeometry.Line(elements, 1));
        await using IElementSelector selector = await plugin.OpenAsync(options, new(bench, new Person()), Never);
        for (int element = 0; element < elements; element++)
        {
            await selector.SelectAsync(bench.Array[element], Never);
            Assert.Equal(element, port());
        }
    }
}
