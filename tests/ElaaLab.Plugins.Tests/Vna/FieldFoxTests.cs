using ElaaLab.Emulators.Analysers;

namespace ElaaLab.Plugins.Tests.Vna;

public class FieldFoxTests
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 3)]
    public async Task A_fieldfox_left_in_another_mode_with_everything_on_gives_the_scene(bool overHislip, int averages)
    {
        var bench = new AnalyserBench { OverHislip = overHislip };
        bench.Sweep = bench.Sweep with { Averages = averages, Power = -15 };
        var analyser = new FieldFox(bench.Lab);
        analyser.LeaveDirty();
        var scan = await bench.ScanAsync(analyser);
        scan.AssertRight();
        Assert.Equal(("MAN", "-15", "off"), (analyser.ValueOf(":ALC"), scan.Info.Settings["power_dbm"], scan.Info.Settings["gate"]));
        Assert.DoesNotContain("unknown", scan.Info.Settings.Values);

        // It cannot turn its RF off, so it is not set sweeping again.
        Assert.Contains("left on hold", Assert.Single(scan.Info.Warnings));
        Assert.Equal(["OUTP ON"], analyser.Refused);
        Assert.Equal("HOLD", analyser.TriggerMode);
    }

    [Fact]
    public async Task Its_calibration_is_warned_of_and_a_preset_level_is_not_recorded_as_a_power()
    {
        var bench = new AnalyserBench();
        var analyser = new FieldFox(bench.Lab);
        analyser.LeaveCalibrated();
        var scan = await bench.ScanAsync(analyser, "corr:ext off");
        scan.AssertChanged();
        Assert.Contains("Add 'SENS:CORR:STAT OFF' to 'setup'", Assert.Single(scan.Info.Warnings, text => text.Contains("changes every")));
        Assert.DoesNotContain("power_dbm", scan.Info.Settings.Keys);
    }
}
