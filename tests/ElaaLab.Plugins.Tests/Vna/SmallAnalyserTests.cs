using ElaaLab.Emulators.Analysers;
using ElaaLab.Emulators.Links;
using ElaaLab.Plugins.Vna;

namespace ElaaLab.Plugins.Tests.Vna;

/// <summary>The LibreVNA and the NanoVNA, as their last user left them.</summary>
public class SmallAnalyserTests
{
    [Theory]
    [InlineData("1.6.5")]
    [InlineData("1.6.0")]
    public async Task A_librevna_sweep_is_fresh_though_the_last_one_is_still_running(string version)
    {
        // At 6 Hz, the point that stops a sweep comes 167 ms after its end.
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = 1.2e9, Points = 21, IfBandwidth = 6 } };
        (await bench.ScanAsync(new LibreVnaGui(bench.Lab, version))).AssertRight();
    }

    [Fact]
    public async Task A_librevnas_paused_and_misnamed_traces_and_its_logarithmic_sweep_do_not_matter()
    {
        var bench = new AnalyserBench();
        var gui = new LibreVnaGui(bench.Lab);
        gui.LeaveDirty();
        var scan = await bench.ScanAsync(gui);
        scan.AssertRight();
        Assert.Empty(scan.Info.Warnings);
        Assert.Equal((0, false, false), (scan.Overloads, gui.IsRunning, gui.IsSingle));
    }

    [Fact]
    public async Task A_librevnas_calibration_de_embedding_and_overload_are_reported()
    {
        var bench = new AnalyserBench();
        var scan = await bench.ScanAsync(
            new LibreVnaGui(bench.Lab) { Calibrated = true, Overloaded = true }, ":VNA:TRAC:DEEMB:ACT elaalab_S21 TRUE");
        Assert.Equal(("SOLT_12", "on", 3), (scan.Info.Settings["correction"], scan.Info.Settings["de_embedding"], scan.Overloads));
        Assert.Contains("SOLT_12", Assert.Single(scan.Info.Warnings));
    }

    [Theory]
    [InlineData("Early", 0)]
    [InlineData("Original", 0)]
    [InlineData("DiSlord", 10)]
    public async Task A_nanovnas_stored_delay_and_offset_are_left_out_and_kept(string firmware, double offset)
    {
        var bench = new AnalyserBench();
        var shell = new NanoVnaShell(bench.Lab, Enum.Parse<NanoVnaFirmware>(firmware))
        {
            DelayInPicoseconds = 5000,
            OffsetInDecibels = offset,
        };
        (await bench.ScanAsync(shell)).AssertRight();
        Assert.Equal((5000, offset, false), (shell.DelayInPicoseconds, shell.OffsetInDecibels, shell.IsPaused));
    }

    [Theory]
    [InlineData(5000, 1)]
    [InlineData(5000, 0)] // An opening that failed is not counted.
    [InlineData(0, 1, "edelay 300")]
    public async Task A_nanovna_gets_back_the_delay_from_before_a_lost_link(double delay, int reconnections, params string[] setup)
    {
        var (bench, plugin) = (new AnalyserBench(), new VnaPlugin());
        var shell = new NanoVnaShell(bench.Lab, NanoVnaFirmware.Original) { DelayInPicoseconds = delay };
        var context = new DeviceContext(new(bench.Sweep, bench.Lab.Array), new Person());
        async Task<IReceiver> OpenAsync(IEndpoint port) =>
            await plugin.OpenAsync(bench.Options with { Resource = port.Resource, Setup = setup }, context, Rig.Never);

        IEndpoint unplugged = PseudoTerminal.Serve(shell);
        await using (await OpenAsync(unplugged))
        {
            await unplugged.DisposeAsync();
        }

        Assert.NotEqual(delay, shell.DelayInPicoseconds);
        context = context with { Reconnections = reconnections };
        await using IEndpoint plugged = PseudoTerminal.Serve(shell);
        await (await OpenAsync(plugged)).DisposeAsync();
        Assert.Equal(delay, shell.DelayInPicoseconds);
    }

    [Theory]
    [InlineData("Original", "edelay 300")]
    [InlineData("DiSlord", "edelay 300")]
    [InlineData("DiSlord", "s21offset 3")]
    public async Task A_nanovnas_setup_wins(string firmware, string command)
    {
        var bench = new AnalyserBench();
        (await bench.ScanAsync(new NanoVnaShell(bench.Lab, Enum.Parse<NanoVnaFirmware>(firmware)), command)).AssertChanged();
    }

    [Fact]
    public async Task A_nanovnas_calibration_is_recorded_with_a_warning_that_it_may_be_stretched()
    {
        var bench = new AnalyserBench();
        var shell = new NanoVnaShell(bench.Lab) { Calibrated = true };
        var scan = await bench.ScanAsync(shell);
        Assert.Equal("on", scan.Info.Settings["correction"]);
        Assert.Contains("50 kHz to 900 MHz", Assert.Single(scan.Info.Warnings));
        Assert.Single((await bench.ScanAsync(shell, "cal on")).Info.Warnings);

        scan = await bench.ScanAsync(shell, "cal off");
        scan.AssertRight();
        Assert.Equal(("off", 0), (scan.Info.Settings["correction"], scan.Info.Warnings.Count));
    }

    [Theory]
    [InlineData("DiSlord", 2.7e9, 3.5e9, "2.7 GHz")]
    [InlineData("Original", 1.5e9, 2e9, "1.5 GHz")]
    [InlineData("Original", 2.7e9, 2.7e9, null)]
    public async Task A_nanovna_is_not_taken_above_its_firmwares_limit(string firmware, double highest, double stop, string? limit)
    {
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = stop, Points = 11 } };
        var shell = new NanoVnaShell(bench.Lab, Enum.Parse<NanoVnaFirmware>(firmware)) { HighestFrequency = (long)highest };
        if (limit is null)
        {
            (await bench.ScanAsync(shell)).AssertRight();
        }
        else
        {
            Assert.Contains($"up to {limit}", (await Assert.ThrowsAsync<DeviceException>(() => bench.ScanAsync(shell))).Message);
        }
    }
}
