using System.Globalization;
using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Stages;
using ElaaLab.Plugins.VirtualArray.Stages;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.VirtualArray;

public class StageTests
{
    private const string Grbl = "plugin: grbl, resource: COM1, timeout: 60 s", Zaber = "plugin: zaber, resource: COM1, timeout: 60 s";
    private const string Rail = "y: { min: 0 mm, max: 300 mm }";
    private const string Grid = "{ shape: grid, rows: 2, columns: 3, spacing: 40 mm }",
        Circle = "{ shape: circle, elements: 8, radius: 100 mm }";

    private static readonly Bench ThreeElements = new(new() { Start = 1, Stop = 1, Points = 1 }, ArrayGeometry.Line(3, 0.0125));

    [Theory]
    [InlineData(Line, $"{Grbl}, y: {{ axis: y, first: -10.5 mm, reversed: true, min: -300 mm, max: 0 mm }}")]
    [InlineData(Line, $"{Grbl}, {Rail}, home: false")]
    [InlineData(Grid, $"{Grbl}, {Rail}, z: {{ axis: Z, min: 0 mm, max: 40 mm }}")]
    [InlineData(Grid, $"{Grbl}, {Rail}, z: {{ axis: Z, min: 0 mm, max: 40 mm }}, home_command: [$HZ, $HX]")]
    [InlineData(Circle, $"{Grbl}, turntable: {{ min: -360 deg, max: 0 deg, first: -315 deg }}")]
    [InlineData(Circle, $"{Grbl}, turntable: {{ axis: A, first: -90 deg, min: -90 deg, max: 270 deg }}")]
    [InlineData(Line, $"{Zaber}, y: {{ step: 0.047625 um, first: 5 mm }}")]
    [InlineData(Line, $"{Zaber}, y: {{ step: 0.1 um }}, home: false")]
    [InlineData(Grid, $"{Zaber}, y: {{ step: 0.1 um }}, z: {{ device: 2, step: 0.1 um }}")]
    [InlineData(Grid, $"{Zaber}, y: {{ step: 0.1 um, axis: 2 }}, z: {{ step: 0.1 um }}")]
    [InlineData(Circle, $"{Zaber}, turntable: {{ step: 0.000234375 deg }}")]
    public async Task Each_stage_recovers_the_scene_under_a_decimal_comma(string array, string selector)
    {
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "\u2212" } };
        await using Rig rig = await StartAsync(selector: $"{{ {selector} }}", array: array);
        await rig.RecoversSceneAsync(1e-5);
    }

    [Theory]
    [InlineData(Line, $"{Grbl}, y: {{ first: 150 mm, min: 0 mm, max: 300 mm }}", "Element 5 needs the stage's axis 'y' at 310 mm")]
    [InlineData(Line, $"{Grbl}, y: {{ axis: X }}", "needs 'min' and 'max'")]
    [InlineData(Line, $"{Grbl}, {Rail}, home: false, home_after_restart: true", "needs 'home: true'")]
    [InlineData(Line, $"{Grbl}, {Rail}, home_command: G0 X5", "'home_command' must be")]
    [InlineData(Line, $"{Grbl}, {Rail}, home_command: $HY", "does not home the axis X")]
    [InlineData(Line, Grbl, "Say which axis")]
    [InlineData(Grid, $"{Grbl}, {Rail}", "extends along z")]
    [InlineData(Grid, $"{Grbl}, {Rail}, z: {{ min: 0 mm, max: 1 m }}", "same letter")]
    [InlineData(Line, $"{Grbl}, turntable: {{ min: 0 deg, max: 360 deg }}", "on a circle")]
    [InlineData(Circle, $"{Grbl}, turntable: {{ min: 0 deg, max: 180 deg }}", "Element 6 needs the stage's axis 'turntable' at 225 deg")]
    [InlineData(Line, $"{Zaber}, y: {{ first: 0 mm }}", "needs 'step'")]
    public void A_path_that_the_stage_cannot_follow_is_refused_without_touching_it(string array, string selector, string expected) =>
        Assert.Contains(expected, Refusal(selector: $"{{ {selector} }}", array: array));

    [Fact]
    public async Task A_zabers_own_limits_are_checked_before_it_moves_at_all()
    {
        var carriage = new Carriage(0, 20_000);
        carriage.MoveTo(5, TimeSpan.Zero);
        await using IEndpoint port = PseudoTerminal.Serve(
            new ZaberChain(NewLab(), new Dictionary<(int, int), Carriage> { [(1, 1)] = carriage }));
        var options = new StageOptions { Resource = port.Resource, Y = new() { Step = 1e-6 }, Timeout = TimeSpan.FromMinutes(1) };
        var error = await Assert.ThrowsAsync<InputException>(
            () => new ZaberPlugin().OpenAsync(options, new(ThreeElements, new Person()), Never));
        Assert.Contains("Element 3", error.Message);
        Assert.Equal(5, carriage.Position);
    }

    [Fact]
    public async Task A_stage_that_does_not_home_never_goes_on_from_a_lost_position()
    {
        await using Rig rig = await StartAsync(selector: $"{{ {Grbl}, {Rail}, home: false }}");
        await using DeviceSession session = await rig.OpenAsync();
        Assert.Contains("at its zero", Assert.Single(rig.Operator.Prompts));
        await rig.MeasureAsync(session, 2);
        rig.Device<GrblBoard>().BrownOut();
        Assert.False((await Assert.ThrowsAsync<DeviceException>(() => rig.MeasureAsync(session, 3))).IsTransient);
        Assert.Single(rig.Operator.Prompts);
    }

    [Theory]
    [InlineData(true, true, "position is lost")]
    [InlineData(false, false, "nobody is there")]
    public async Task Nobody_can_vouch_for_a_stage_that_does_not_home_in_an_unattended_run(bool resumed, bool startsAtZero, string refusal)
    {
        var absent = new RunControl(3, PromptHandling.Confirm, _ => { }, new());
        var options = new GrblOptions { Resource = "/nowhere", Home = false, StartsAtZero = startsAtZero, Y = new() { Min = 0, Max = 1 } };

        var error = await Assert.ThrowsAsync<DeviceException>(
            () => new GrblPlugin().OpenAsync(options, new(ThreeElements, absent) { Resumed = resumed }, Never));

        Assert.Contains(refusal, error.Message);
    }

    [Theory]
    [InlineData($"{Grbl}, y: {{ first: -210 mm, min: -210 mm, max: 0 mm }}, speed: 0.1 mm/s, boot_time: 200 ms")]
    [InlineData($"{Zaber}, y: {{ step: 0.1 um }}")]
    public async Task An_interruption_in_mid_move_stops_the_carriage(string stage)
    {
        await using Rig rig = await StartAsync(selector: $"{{ {stage} }}", instant: false);
        double Position() => rig.Lab.Antenna()!.Value.Position.Y;
        double start, target = rig.Lab.Array[5].Position.Y;
        await using (IElementSelector selector = await rig.Campaign.Selector!.OpenAsync(rig.Context, Never))
        {
            using var interruption = new CancellationTokenSource();
            start = Position();
            Task move = selector.SelectAsync(rig.Lab.Array[5], interruption.Token);
            while (Position() == start && !move.IsCompleted)
            {
                await Task.Delay(1);
            }

            await interruption.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => move);
        }

        double stopped = Position();
        await Task.Delay(50);
        Assert.Equal(stopped, Position());
        Assert.InRange((stopped - start) / (target - start), 0, 0.999);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public async Task Grbl_is_followed_in_inches_and_on_a_board_that_does_not_restart(bool inches, bool restarts)
    {
        var carriage = new Carriage(0, 100);
        carriage.MoveTo(77, TimeSpan.Zero);
        await using IEndpoint port = PseudoTerminal.Serve(Board(carriage, inches, restarts));
        await using IElementSelector stage = await new GrblPlugin().OpenAsync(Options(port), new(ThreeElements, new Person()), Never);
        await stage.SelectAsync(ThreeElements.Array[1], Never);
        Assert.Equal(12.5, carriage.Position, 1e-9);
    }

    [Fact]
    public async Task A_board_that_stays_silent_earns_the_advice_to_pulse_dtr()
    {
        await using IEndpoint port = PseudoTerminal.Serve(new Silent());
        var error = await Assert.ThrowsAsync<DeviceException>(() =>
            new GrblPlugin().OpenAsync(Options(port) with { Timeout = TimeSpan.FromSeconds(2) }, new(ThreeElements, new Person()), Never));
        Assert.Contains("'dtr: pulse'", error.Message);
    }

    [Theory]
    [InlineData("@01 1 OK IDLE -- 1234", 1234L)]
    [InlineData("@01 0 OK IDLE -- 0:8D", 0L)]
    [InlineData("@01 0 OK IDLE -- 1:8D", null)]
    [InlineData("01 1 OK IDLE -- 0", null)]
    public void A_zaber_reply_counts_only_with_the_right_checksum_or_none(string line, long? number) =>
        Assert.Equal(number, ZaberReply.Parse(line)?.Number);

    private static Lab NewLab() => new(Scene, ThreeElements.Array) { Instant = true };

    private static GrblBoard Board(Carriage carriage, bool inches, bool restarts) =>
        new(NewLab(), new Dictionary<char, Carriage> { ['X'] = carriage }, new() { ReportsInches = inches, RestartsOnOpen = restarts });

    private static GrblOptions Options(IEndpoint port) => new()
    {
        Resource = port.Resource,
        Y = new() { Min = 0, Max = 0.1 },
        Timeout = TimeSpan.FromMinutes(1),
        BootTime = TimeSpan.FromMilliseconds(300),
        SettleTime = TimeSpan.Zero,
    };

    private sealed class Silent : IStreamDevice
    {
        public Task ServeAsync(Wire wire, CancellationToken cancellation) => Task.CompletedTask;
    }
}
