using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Stages;

namespace ElaaLab.Plugins.Tests.VirtualArray;

public class GrblTravelTests
{
    private static readonly Dictionary<string, GrblSetup> Boards = new()
    {
        ["stock"] = new(),
        ["$23"] = new() { HomesDownwards = true },
        ["$21"] = new() { HardLimits = true },
        ["$21, $23"] = new() { HardLimits = true, HomesDownwards = true },
        ["origin at home"] = new() { OriginAtHome = true },
        ["origin at home, $23"] = new() { OriginAtHome = true, HomesDownwards = true },
        ["no pull-off"] = new() { PullOff = 0 },
        ["inches"] = new() { ReportsInches = true },
        ["grblHAL"] = new() { Firmware = GrblFirmware.GrblHal },
        ["FluidNC"] = new() { Firmware = GrblFirmware.FluidNc, OriginAtHome = true, HomesDownwards = true, Unlisted = [23, 27] },
    };

    [Theory]
    [InlineData("stock", 0, -150)]
    [InlineData("stock", 0, -200)]
    [InlineData("stock", 0, -41)]
    [InlineData("stock", 0, -40, "pull-off")]
    [InlineData("$21", 0, -41)]
    [InlineData("stock", 180, 20)]
    [InlineData("$23", 0, -199)]
    [InlineData("$23", 0, -200, "pull-off")]
    [InlineData("$23", 0, -40)]
    [InlineData("origin at home", 1, -40)]
    [InlineData("origin at home, $23", 199, 0)]
    [InlineData("no pull-off", 0, -40)]
    [InlineData("inches", 0, -41)]
    [InlineData("inches", 0, -40, "pull-off")]
    [InlineData("grblHAL", 0, -150)]
    [InlineData("FluidNC", 199, 20, "$23")]
    public async Task A_scan_within_the_travel_is_served(string board, int end, int first, params string[] warnings)
    {
        await using var rig = new GrblRig(Boards[board], first, end: end);
        await rig.VisitsAsync(first, first + 20, first + 40);
        Assert.Equal(warnings, rig.Warnings, (part, warning) => warning.Contains(part, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("stock", 0, 20, "Element 1 ", "(-200 mm to 0 mm)")]
    [InlineData("stock", 0, -39, "Element 3 ", "$130")]
    [InlineData("stock", 0, -201, "Element 1 ", "$130")]
    [InlineData("stock", 180, -30, "Element 1 ", "(-20 mm to 180 mm)")]
    [InlineData("$23", 0, 20, "Element 1 ", "(-200 mm to 0 mm)")]
    [InlineData("$21", 0, -40, "Element 3 ", "$21")]
    [InlineData("$21, $23", 0, -200, "Element 1 ", "$21")]
    [InlineData("origin at home", 1, -39, "Element 3 ", "(-200 mm to 0 mm)")]
    [InlineData("origin at home, $23", 199, -150, "Element 1 ", "(0 mm to 200 mm)")]
    [InlineData("FluidNC", 199, -10, "Element 1 ", "(0 mm to 200 mm)")]
    public async Task A_scan_beyond_the_travel_is_refused_after_nothing_but_homing(string board, int end, int first, params string[] said)
    {
        await using var rig = new GrblRig(Boards[board], first, end: end);
        string message = (await Assert.ThrowsAsync<InputException>(rig.ScanAsync)).Message;
        Assert.All(said, part => Assert.Contains(part, message));
        Assert.Equal(1, rig.Board.Motions);
    }

    [Theory]
    [InlineData("max: -5 mm", 0)]
    [InlineData("max: 600 mm", 1)]
    public async Task The_sample_rail_fits_a_stock_board_and_a_rehearsal_says_when_a_rail_does_not(string max, int notes)
    {
        using var folder = new TempFolder();
        string sample = File.ReadAllText(Repository.PathTo("samples/benches/vna-grbl.yaml"));
        string path = folder.Write("rail.yaml", sample.Replace("max: -5 mm", max));
        await using Rehearsal rehearsal = await Rehearsal.StartAsync(Rig.Runner, Campaign.Load(path), folder.Path);
        Assert.Equal(notes, rehearsal.Notes.Count(note => note.Contains("A stock one", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_controller_that_does_not_tell_its_travel_earns_a_warning()
    {
        await using var rig = new GrblRig(new() { Unlisted = [130] });
        await rig.ScanAsync();
        Assert.Contains("$130", Assert.Single(rig.Warnings));
    }

    [Fact]
    public async Task Without_homing_only_soft_limits_bound_the_scan()
    {
        await using var free = new GrblRig(new() { Homes = false }, first: 0, ", home: false");
        await free.VisitsAsync(-100, -80, -60);
        await using var limited = new GrblRig(new() { SoftLimits = true }, first: 0, ", home: false");
        await Assert.ThrowsAsync<InputException>(limited.ScanAsync);
        Assert.Equal(0, limited.Board.Motions);
    }

    [Fact]
    public async Task A_rail_without_a_z_switch_is_told_why_homing_fails_and_can_home_its_one_axis()
    {
        await using var stock = new GrblRig(new() { Switches = "X" });
        string message = (await Assert.ThrowsAsync<DeviceException>(stock.ScanAsync)).Message;
        Assert.Contains("Z first", message);
        Assert.Contains("'home_command'", message);

        await using var unable = new GrblRig(new() { Switches = "X" }, keys: ", home_command: $HX");
        Assert.Contains("HOMING_SINGLE_AXIS_COMMANDS", (await Assert.ThrowsAsync<DeviceException>(unable.ScanAsync)).Message);
        await using var able = new GrblRig(new() { Switches = "X", HomesSingleAxes = true }, keys: ", home_command: $HX");
        await able.VisitsAsync(-150, -130, -110);
    }

    [Fact]
    public async Task An_axis_that_homing_leaves_out_earns_a_warning_and_cannot_be_resumed()
    {
        await using var rig = new GrblRig(new() { HomingCycle = "Z" }, first: 0);
        await rig.ScanAsync();
        Assert.Contains("did not home", Assert.Single(rig.Warnings));
        Assert.Contains("did not home", (await Assert.ThrowsAsync<DeviceException>(() => rig.OpenAsync(resumed: true))).Message);
    }

    [Fact]
    public async Task Homing_that_takes_too_long_names_its_key_and_is_stopped()
    {
        await using var rig = new GrblRig(new(), keys: ", travel_timeout: 1 ms", instant: false);
        rig.Carriage.MoveTo(-100_000, TimeSpan.Zero);
        var error = await Assert.ThrowsAsync<DeviceException>(rig.ScanAsync);
        Assert.Contains("'travel_timeout'", error.Message);
        Assert.False(error.IsTransient || rig.Board.IsMoving);
    }
}
