using System.Globalization;
using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Plugins.Tests.VirtualArray.Controllers;
using static ElaaLab.Plugins.Tests.Rig;
using static ElaaLab.Plugins.Tests.VirtualArray.SerialStageRig;

namespace ElaaLab.Plugins.Tests.VirtualArray;

public class SerialStageTests
{
    private const string Grid = "{ shape: grid, rows: 2, columns: 3, spacing: 12.7 mm }";

    public static TheoryData<string> Samples { get; } = [Newport, Pi, Velmex];

    [Theory]
    [InlineData(Newport, 70, "ESP301")]
    [InlineData(Pi, 30, "C-863")]
    [InlineData(Velmex, 2.54, "A stage on")]
    public async Task Each_sample_homes_and_scans_its_makers_controller_under_a_decimal_comma(string sample, double first, string identity)
    {
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" } };
        await using var rig = new SerialStageRig(sample);
        await using IElementSelector stage = await rig.OpenAsync();
        int[] order = [0, 2, 1, 0];
        Assert.Equal(order.Select(element => Math.Round(first + (12.7 * element), 3)), await rig.VisitAsync(stage, order));
        Assert.Contains(identity, stage.Info.Identity);
        Assert.Empty(rig.Mock.Unknown);
    }

    [Fact]
    public async Task A_position_just_below_zero_does_not_redefine_a_velmexs_origin()
    {
        await using var rig = new SerialStageRig(Velmex, "y: { step: 6.35 um, first: -1 um, min: -1 mm, max: 99 mm }");
        await using IElementSelector stage = await rig.OpenAsync();
        Assert.Equal(new[] { 15.24, 2.54 }, await rig.VisitAsync(stage, 1, 0));
    }

    [Theory]
    [InlineData(Newport, "90 mm")]
    [InlineData(Pi, "190 mm")]
    public async Task The_controllers_own_travel_is_checked_before_the_first_move_to_an_element(string sample, string first)
    {
        await using var rig = new SerialStageRig(sample, $"y: {{ step: 1 mm, first: {first}, min: 0 m, max: 1 m }}");
        Assert.Contains("the controller's own limits", (await Assert.ThrowsAsync<InputException>(() => rig.OpenAsync())).Message);
        Assert.Equal(1, rig.Mock.Motions);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task Nothing_moves_while_a_stop_is_held(string sample)
    {
        await using var rig = new SerialStageRig(sample);
        rig.Mock.StopIsHeld = true;
        await StopsAsync(rig.OpenAsync());
        Assert.Equal(0, rig.Mock.Motions);
    }

    [Fact]
    public async Task Nothing_moves_on_a_newport_that_counts_in_inches()
    {
        await using var rig = new SerialStageRig(Newport);
        ((NewportEsp)rig.Mock).Unit = 4;
        Assert.Contains("not the millimetre", await StopsAsync(rig.OpenAsync()));
        Assert.Equal(0, rig.Mock.Motions);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_stop_during_homing_stops_the_run(string sample)
    {
        await using var rig = new SerialStageRig(sample);
        Task opening = await rig.UnderWayAsync(() => rig.OpenAsync());
        rig.Mock.PressStop(coasting: -1);
        await StopsAsync(opening);
        Assert.Equal(1, rig.Mock.Motions);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_stop_during_a_move_stops_the_run_and_the_host_cannot_home_again(string sample)
    {
        await using var rig = new SerialStageRig(sample);
        await using IElementSelector stage = await rig.OpenAsync();
        Task move = await rig.UnderWayAsync(() => stage.SelectAsync(rig.Array[2], Never));
        int motions = rig.Mock.Motions;
        rig.Mock.PressStop();
        await StopsAsync(move);
        await StopsAsync(rig.OpenAsync(reconnections: 1));
        Assert.Equal(motions, rig.Mock.Motions);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_restart_or_a_limit_switch_or_a_push_during_a_sweep_drops_it(string sample)
    {
        Action<MockController>[] mishaps =
            [mock => mock.Restart(), mock => mock.UpperSwitch = 0, mock => mock.Rail.MoveTo(mock.Rail.Position + 0.1, TimeSpan.Zero)];
        foreach (Action<MockController> mishap in mishaps)
        {
            await using var rig = new SerialStageRig(sample);
            await using IElementSelector stage = await rig.OpenAsync();
            await rig.VisitAsync(stage, 0);
            mishap(rig.Mock);
            await StopsAsync(stage.ConfirmAsync(rig.Array[0], Never));
        }
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_cancelled_move_is_stopped(string sample)
    {
        await using var rig = new SerialStageRig(sample);
        using var cancel = new CancellationTokenSource();
        await using (IElementSelector stage = await rig.OpenAsync())
        {
            Task move = await rig.UnderWayAsync(() => stage.SelectAsync(rig.Array[2], cancel.Token));
            await cancel.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => move);
        }

        Assert.False(rig.Mock.Rail.IsMoving);
        Assert.Empty(rig.Mock.Unknown);
    }

    [Fact]
    public async Task A_motion_that_never_ends_is_stopped()
    {
        await using var rig = new SerialStageRig(Velmex, "travel_timeout: 100 ms");
        Assert.Contains("raise 'travel_timeout'", await StopsAsync(await rig.UnderWayAsync(() => rig.OpenAsync())));
        Assert.False(rig.Mock.Rail.IsMoving);
    }

    [Fact]
    public async Task Silence_stops_the_run_even_with_home_after_restart()
    {
        await using var rig = new SerialStageRig(Pi, "home_after_restart: true", "timeout: 3 s");
        await using IElementSelector stage = await rig.OpenAsync();
        rig.Mock.Silent = true;
        Assert.Contains("no answer to 'ERR?'", await StopsAsync(stage.SelectAsync(rig.Array[1], Never)));
    }

    [Fact]
    public async Task Only_a_plain_restart_is_followed_by_homing()
    {
        await using var rig = new SerialStageRig(Pi, "home_after_restart: true");
        await using (IElementSelector stage = await rig.OpenAsync())
        {
            Task move = await rig.UnderWayAsync(() => stage.SelectAsync(rig.Array[1], Never));
            rig.Mock.Restart();
            Assert.True((await Assert.ThrowsAsync<DeviceException>(() => move)).IsTransient);
            rig.Mock.Pace = TimeSpan.Zero;
        }

        await using (IElementSelector stage = await rig.OpenAsync(reconnections: 1))
        {
            Assert.Equal(42.7, Assert.Single(await rig.VisitAsync(stage, 1)));
            rig.Mock.Restart();
            rig.Mock.PressStop();
            await StopsAsync(stage.ConfirmAsync(rig.Array[1], Never));
        }

        int motions = rig.Mock.Motions;
        rig.Mock.PressStop();
        await StopsAsync(rig.OpenAsync(reconnections: 2));
        Assert.Equal(motions, rig.Mock.Motions);
    }

    [Fact]
    public async Task Without_homing_a_stage_needs_its_reference_or_a_person_to_set_its_zero()
    {
        await using var pi = new SerialStageRig(Pi, "home: false");
        Assert.Contains("has no reference", await StopsAsync(pi.OpenAsync()));

        await using var velmex = new SerialStageRig(Velmex, "home: false");
        velmex.Mock.Rail.MoveTo(142.7, TimeSpan.Zero);
        await using IElementSelector stage = await velmex.OpenAsync();
        Assert.Equal(new[] { 142.7, 168.1 }, await velmex.VisitAsync(stage, 0, 2));
        Assert.Contains("at its zero", Assert.Single(velmex.Operator.Prompts));
    }

    [Theory]
    [InlineData("move: \"{axis}PA\"", "'move' must hold {position}")]
    [InlineData("move: \"1PA{position}\"", "'move' must hold {axis}")]
    [InlineData("move: \"{axis}PA{position:X2}\"", "'move' does not fit '{position:X2}'")]
    [InlineData("stop: \"{axes}ST\"", "'stop' does not fit '{axes}'")]
    [InlineData("stop: \"\u20ac\"", "not one byte")]
    [InlineData("position: { query: \"{axis}X\", reply: \"*\" }", "'reply' must hold {position}")]
    [InlineData("checks: [{ query: E, reply: \"{error}\" }]", "'checks' does not fit")]
    [InlineData("checks: [{ query: E, reply: \"0\", when: never }]", "homed")]
    [InlineData("home_after_restart: true", "needs 'referenced'")]
    [InlineData("home_command: []", "Give the 'home_command'")]
    [InlineData("z: { axis: 2, min: 0 m, max: 1 m }", "needs 'step'")]
    [InlineData("z: { axis: \"2,R\", step: 1 mm }", "letters and digits")]
    public void A_bad_line_is_refused_with_its_number(string line, string expected)
    {
        string selector = Selector(Velmex, line), refusal = Refusal(selector: selector, array: Grid);
        Assert.Contains(expected, refusal);
        Assert.Matches($@"\b{5 + selector.Count(c => c == '\n')}\b", refusal.Split("campaign.yaml")[1][..12]);
    }

    [Theory]
    [InlineData("z: { axis: 2, step: 6.35 um }", "needs 'min' and 'max'")]
    [InlineData("z: { axis: 1, step: 6.35 um }", "same name")]
    [InlineData("z: { axis: 5, step: 6.35 um }", "does not fit '{axis:XYZT}'")]
    [InlineData("z: { axis: 2, step: 6.35 um, min: 0 mm, max: 10 mm }", "outside its 'min' and 'max'")]
    [InlineData("z: { axis: 2, step: 1 mm, min: 0 mm, max: 99 mm }", "rounds a position of the stage's axis 'z' by 0.3 mm")]
    public void A_path_that_it_cannot_follow_is_refused(string line, string expected) =>
        Assert.Contains(expected, Refusal(selector: Selector(Velmex, line), array: Grid));

    [Theory]
    [InlineData(Velmex, Grid, "home: true")]
    [InlineData(Newport, "{ elements: 3, spacing: 40 mm }", "reply: OK")]
    [InlineData(Pi, "{ elements: 3, spacing: 40 mm }", "checks: [{ query: \"SRG? {axis} 1\", reply: \"*[02]\" }]")]
    public async Task A_rehearsal_recovers_the_scene(string sample, string array, string line)
    {
        await using Rig rig = await StartAsync(selector: Selector(sample, "timeout: 60 s", line), array: array);
        await rig.RecoversSceneAsync(1e-5);
    }

    [Fact]
    public async Task A_rehearsal_at_the_real_pace_waits_for_a_second_axis_that_shares_its_status()
    {
        string selector = Selector(Velmex, "timeout: 60 s", "settle_time: 0 s", "z: { axis: 2, step: 6.35 um, min: 0 mm, max: 50 mm }");
        await using Rig rig = await StartAsync(selector: selector, array: Grid, instant: false);
        await using DeviceSession session = await rig.OpenAsync();
        await rig.MeasureAsync(session, 3);
        Assert.Equal(3, rig.Lab.Antenna()!.Value.Index);
    }

    [Fact]
    public async Task A_rehearsed_restart_is_followed_by_homing_and_the_sweep_is_repeated()
    {
        await using Rig rig = await StartAsync(
            selector: Selector(Pi, "timeout: 60 s", "home_after_restart: true"), array: "{ elements: 3, spacing: 40 mm }");
        DeviceSession session = await rig.OpenAsync();
        rig.Lab.Faults.Schedule(Fault.None, Fault.StageReset);
        await rig.RecoversSceneAsync(1e-5, open: session);
        Assert.Contains("has no reference", Assert.Single(rig.Notes));
    }

    private static async Task<string> StopsAsync(Task task)
    {
        DeviceException stop = await Assert.ThrowsAsync<DeviceException>(() => task);
        Assert.False(stop.IsTransient, stop.Message);
        Assert.EndsWith("Look at the stage before you resume the run.", stop.Message);
        return stop.Message;
    }
}
