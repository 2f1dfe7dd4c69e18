using ElaaLab.Campaigns;
using ElaaLab.Emulators.Stages;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.VirtualArray;

/// <summary>Nothing moves after a stop, even in a campaign that homes again after a restart.</summary>
public class StageStopTests
{
    private const string Again = ", home_after_restart: true";
    private const string Grbl = "plugin: grbl, timeout: 60 s, y: { first: -210 mm, min: -250 mm, max: 0 mm }";
    private const string Zaber = "plugin: zaber, resource: COM1, timeout: 60 s, y: { step: 0.1 um }, z: { device: 2, step: 0.1 um }";

    [Theory]
    [InlineData("reset held", Again, "reset")]
    [InlineData("reset released", Again, "reset")]
    [InlineData("hold", Again, "held at the controller")]
    [InlineData("limit switch", Again, "limit switch")]
    [InlineData("emergency stop", Again, "emergency stop")]
    [InlineData("lost link", Again, "connection")]
    [InlineData("restart on a limit switch", Again, "limit switch")]
    [InlineData("restart", "", "'home_after_restart")]
    public async Task The_host_does_not_move_a_grbl_stage_after(string what, string keys, string said)
    {
        await using Rig rig = await StartAsync(selector: $"{{ {Grbl}, resource: 'TCPIP::g.example::23::SOCKET'{keys} }}");
        await using DeviceSession session = await rig.OpenAsync();
        await rig.MeasureAsync(session, 1);
        GrblBoard board = rig.Device<GrblBoard>();
        Action[] events = what switch
        {
            "reset held" => [() => board.Press('R')],
            "reset released" => [() => board.Press('R'), board.Release],
            "hold" => [() => board.Press('H'), board.Release],
            "limit switch" => [() => board.Press('X')],
            "emergency stop" => [() => board.Press('E')],
            "lost link" => [board.DropLink],
            "restart on a limit switch" => [() => board.Press('X'), board.BrownOut],
            _ => [board.BrownOut],
        };
        Array.ForEach(events, happen => happen());

        await StopsAsync(rig.MeasureAsync(session, 2), said);
        Assert.Equal(2, board.Motions);
    }

    [Theory]
    [InlineData('R', "ALARM:3")]
    [InlineData('E', "ALARM:10")]
    [InlineData('X', "limit switch")]
    [InlineData('H', "held at the controller")]
    public async Task A_button_or_a_switch_in_mid_move_ends_the_move_without_a_false_warning(char pin, string said)
    {
        await using var rig = new GrblRig(new(), keys: $"{Again}, speed: 5 mm/s", instant: false);
        rig.Carriage.MoveTo(-2, TimeSpan.Zero);
        await using (IElementSelector stage = await rig.OpenAsync())
        {
            Task move = stage.SelectAsync(rig.Array[0], Never);
            while (rig.Carriage.Position > -5 && !move.IsCompleted)
            {
                await Task.Delay(1);
            }

            rig.Board.Press(pin);
            await StopsAsync(move, said);
        }

        Assert.False(rig.Board.IsMoving);
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData(true, "ALARM:1")]
    [InlineData(false, "ALARM:2")]
    public async Task A_limit_alarm_stops_the_run_without_a_false_warning(bool hard, string said)
    {
        await using var rig = new GrblRig(new() { HardLimits = hard, SoftLimits = !hard, Unlisted = [23, 130] }, first: 20, Again);
        await StopsAsync(rig.ScanAsync(), said);
        Assert.DoesNotContain(rig.Warnings, warning => warning.Contains("did not confirm", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_carriage_that_jams_with_limits_off_is_found_before_its_sweep()
    {
        await using var rig = new GrblRig(new() { Unlisted = [130] }, first: -10);
        await StopsAsync(rig.ScanAsync(), "limit switch");
        Assert.Equal(3, rig.Board.Motions);
    }

    [Theory]
    [InlineData('R', 0, 0)]
    [InlineData('H', 0, 0)]
    [InlineData('D', 0, 0)]
    [InlineData('E', 0, 0)]
    [InlineData('X', 0, 1)]
    [InlineData('X', 1, 0)]
    public async Task An_input_that_is_still_pressed_at_the_opening_is_refused(char pin, int reconnections, int homings)
    {
        await using var rig = new GrblRig(new(), keys: Again);
        rig.Board.Press(pin);
        await StopsAsync(rig.OpenAsync(reconnections), "");
        Assert.Equal(homings, rig.Board.Motions);
    }

    [Theory]
    [InlineData('F', "motor")]
    [InlineData('D', "door")]
    public async Task An_input_that_is_pressed_during_one_homing_command_forbids_the_next(char pin, string said)
    {
        await using var rig = new GrblRig(new() { HomesSingleAxes = true }, keys: ", home_command: [$HX, $HZ]", instant: false);
        rig.Carriage.MoveTo(-100_000, TimeSpan.Zero);
        Task opening = rig.OpenAsync();
        await rig.UntilMovingAsync(opening);
        rig.Board.Press(pin);
        rig.Carriage.MoveTo(-1, TimeSpan.Zero);

        await StopsAsync(opening, said);
        Assert.Equal(1, rig.Board.Motions);
    }

    [Theory]
    [InlineData("PYZS", "")]
    [InlineData("XD", ", ignore_pins: xd")]
    public async Task An_unrelated_input_stops_nothing(string pins, string keys)
    {
        await using var rig = new GrblRig(new(), keys: keys);
        Array.ForEach([.. pins], rig.Board.Press);
        await rig.VisitsAsync(-150, -130, -110);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", home: false")]
    public async Task A_carriage_may_start_on_its_home_switch(string keys)
    {
        await using var rig = new GrblRig(new(), first: -40, keys);
        rig.Carriage.MoveTo(0, TimeSpan.Zero);
        await rig.VisitsAsync(-40, -20, 0);
    }

    [Fact]
    public async Task A_stage_is_not_opened_again_unless_the_campaign_allows_it()
    {
        await using var rig = new GrblRig(new());
        await StopsAsync(rig.OpenAsync(reconnections: 1), "position");
        Assert.Equal(0, rig.Board.Motions);
    }

    [Fact]
    public async Task A_plain_restart_is_transient_if_the_campaign_allows_it()
    {
        await using var rig = new GrblRig(new() { Firmware = GrblFirmware.GrblHal }, keys: Again);
        await using IElementSelector stage = await rig.OpenAsync();
        rig.Board.BrownOut();
        Assert.True((await Assert.ThrowsAsync<DeviceException>(() => stage.ConfirmAsync(rig.Array[0], Never))).IsTransient);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_unplugged_port_stops_the_run_and_is_not_waited_for(bool whileHoming)
    {
        await using var rig = new GrblRig(new(), keys: Again, instant: !whileHoming);
        rig.Carriage.MoveTo(whileHoming ? -100_000 : -100, TimeSpan.Zero);
        Task<IElementSelector> opening = rig.OpenAsync();
        await rig.UntilMovingAsync(opening);
        await rig.UnplugAsync();

        await StopsAsync(Task.Run(async () =>
        {
            await using IElementSelector stage = await opening;
            await stage.SelectAsync(rig.Array[0], Never);
        }).WaitAsync(TimeSpan.FromSeconds(50)), "");
        await StopsAsync(rig.OpenAsync(reconnections: 1), "cannot");
    }

    [Theory]
    [InlineData("FH", "emergency stop")]
    [InlineData("FS", "stall")]
    [InlineData("WS", "stall")]
    [InlineData("WL", "limit")]
    [InlineData("WM", "WM")]
    [InlineData("NC", "knob")]
    [InlineData("NI", "interrupted")]
    [InlineData("WT WM", "WM")]
    [InlineData("restart FH", "emergency stop")]
    public async Task The_host_does_not_move_a_zaber_after(string flags, string said)
    {
        await using Rig rig = await StartAsync(selector: $"{{ {Zaber}{Again} }}");
        await using DeviceSession session = await rig.OpenAsync();
        await rig.MeasureAsync(session, 1);
        ZaberChain chain = rig.Device<ZaberChain>();
        Array.ForEach(flags.Split(' '), flag => (flag == "restart" ? chain.BrownOut : (Action)(() => chain.Raise(flag)))());

        await StopsAsync(rig.MeasureAsync(session, 2), said);
        Assert.Equal(4, chain.Motions);
    }

    [Theory]
    [InlineData("FH", false)]
    [InlineData("FS", false)]
    [InlineData("NC", false)]
    [InlineData("WR", false)]
    [InlineData("FH", true)]
    public async Task A_zabers_first_axis_is_stopped_on_its_way_by_a_flag_of_the_second(string flag, bool homing)
    {
        await using Rig rig = await StartAsync(selector: $"{{ {Zaber}, travel_timeout: 20 s }}", instant: false);
        ZaberChain chain = rig.Device<ZaberChain>();
        chain.SecondsForFullTravel = 3600;
        if (homing)
        {
            chain.BrownOut();
        }

        Task motion = Task.Run(async () =>
        {
            await using DeviceSession session = await rig.OpenAsync();
            await rig.MeasureAsync(session, 5);
        });
        while (chain.Motions < (homing ? 1 : 4) && !motion.IsCompleted)
        {
            await Task.Delay(1);
        }

        chain.Raise(flag);
        await StopsAsync(motion, $"{flag})");
        Assert.False(chain.IsMoving);
    }

    [Theory]
    [InlineData("WM")]
    [InlineData("NC")]
    public async Task A_flag_from_before_the_run_on_an_axis_that_homes_later_stops_nothing(string flag)
    {
        await using Rig rig = await StartAsync(selector: $"{{ {Zaber} }}");
        rig.Device<ZaberChain>().Raise(flag);
        await rig.RecoversSceneAsync(1e-5);
    }

    [Fact]
    public async Task A_zaber_that_stalls_or_restarts_stops_the_run_and_a_person_can_resume_it()
    {
        await using Rig rig = await StartAsync(selector: $"{{ {Zaber} }}");
        ZaberChain chain = rig.Device<ZaberChain>();
        await using (DeviceSession session = await rig.OpenAsync())
        {
            chain.Obstructed = true;
            await StopsAsync(rig.MeasureAsync(session, 3), "FS");
            chain.Obstructed = false;
        }

        await using (DeviceSession session = await rig.OpenAsync())
        {
            chain.BrownOut();
            await StopsAsync(rig.MeasureAsync(session, 3), "'home_after_restart");
        }

        Assert.Equal(0, rig.Lab.Sweeps);
        await rig.RecoversSceneAsync(1e-5);
    }

    [Fact]
    public async Task A_hot_zaber_earns_a_warning_at_each_element_which_hides_no_restart()
    {
        await using Rig rig = await StartAsync(selector: $"{{ {Zaber} }}");
        rig.Device<ZaberChain>().Raise("WT");
        List<string> warnings = [];
        await using IElementSelector stage = await rig.Campaign.Selector!.OpenAsync(rig.Context with { Warn = warnings.Add }, Never);
        for (int element = 0; element < 2; element++)
        {
            warnings.Clear();
            await stage.SelectAsync(rig.Lab.Array[element], Never);
            Assert.Contains("WT", Assert.Single(warnings.Distinct()));
        }

        rig.Device<ZaberChain>().Raise("WR");
        await StopsAsync(stage.ConfirmAsync(rig.Lab.Array[1], Never), "WR");
    }

    private static async Task StopsAsync(Task action, string said)
    {
        var stop = await Assert.ThrowsAsync<DeviceException>(() => action);
        Assert.Contains(said, stop.Message);
        Assert.False(stop.IsTransient, stop.Message);
        Assert.Contains("Look at the stage before you resume the run.", stop.Message);
    }
}
