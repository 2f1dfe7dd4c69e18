using ElaaLab.Emulators;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Plugins.Vna;

namespace ElaaLab.Plugins.Tests.Vna;

/// <summary>A SCPI analyser comes as its last user left it.</summary>
public class BorrowedAnalyserTests
{
    public static TheoryData<string> Models { get; } = ["Pna", "Ena", "Znb", "Zvl", "Cmt", "Anritsu"];

    [Theory]
    [MemberData(nameof(Models))]
    public async Task Nothing_that_was_left_on_reaches_the_sweeps(string model)
    {
        // In real time, so that a sweep of the other channel would outlast the deadline.
        var bench = new AnalyserBench(instant: false) { Sweep = new() { Start = 1e9, Stop = 1.2e9, Points = 21, Averages = 2 } };
        NetworkAnalyser analyser = bench.Analyser(model);
        analyser.HasOtherChannel = true;
        analyser.LeaveDirty();
        var scan = await bench.ScanAsync(analyser);
        scan.AssertRight();
        Assert.Empty(scan.Info.Warnings);
        Assert.Equal(("off", "off"), (scan.Info.Settings["correction"], scan.Info.Settings["time_domain"]));
        Assert.Equal(model == "Zvl", !analyser.Refused.IsEmpty);
    }

    [Theory]
    [InlineData("Pna", "SENS1:SWE:GEN ANAL")]
    [InlineData("Pna", "SENS:FOM ON")]
    [InlineData("Pna", "CALC:OFFS:MAGN 3")]
    [InlineData("Znb", "CALC:FILT:TIME:STAT ON")]
    [InlineData("Ena", "TRIG:POIN ON")]
    [InlineData("Cmt", "CALC:TRAN:TIME:STAT ON")]
    [InlineData("Cmt", "CALC:FILT:TIME:STAT ON")]
    [InlineData("Cmt", "CALC:CORR:EDEL:TIME 1e-9")]
    [InlineData("Cmt", "CALC:SMO ON")]
    [InlineData("Anritsu", "CALC:PAR1:REF:EXT:PHA 10")]
    public async Task The_users_setup_wins_and_is_gone_in_the_next_run(string model, string command)
    {
        var bench = new AnalyserBench();
        NetworkAnalyser analyser = bench.Analyser(model);
        var scan = await bench.ScanAsync(analyser, command);
        scan.AssertChanged();
        Assert.Equal(command, scan.Info.Settings["setup"]);
        (await bench.ScanAsync(analyser)).AssertRight();
    }

    [Theory]
    [InlineData("Pna", "port_extension", "de_embedding")]
    [InlineData("Ena", "port_extension", "de_embedding")]
    [InlineData("Cmt", "port_extension", "de_embedding_1")]
    [InlineData("Znb", "port_extension", "port_delay_1", "de_embedding_1", "embedding_1", "frequency_offset")]
    [InlineData("Anritsu", "port_extension_1", "port_loss_1", "de_embedding", "frequency_offset")]
    public async Task A_calibration_is_kept_recorded_and_warned_of_with_a_command_that_removes_it(string model, params string[] keys)
    {
        var bench = new AnalyserBench();
        NetworkAnalyser analyser = bench.Analyser(model);
        analyser.LeaveCalibrated();
        var scan = await bench.ScanAsync(analyser);
        scan.AssertChanged();
        Assert.All([.. keys, "correction"], key => Assert.DoesNotMatch("^(off|unknown)$", scan.Info.Settings[key]));

        string[] Advice(int place) => [.. scan.Info.Warnings.Select(warning => warning[warning.IndexOf("Add ", StringComparison.Ordinal)..]
            .Split('\'')[place])];
        var kept = await bench.ScanAsync(analyser, Advice(5));
        kept.AssertChanged();
        Assert.Empty(kept.Info.Warnings);
        (await bench.ScanAsync(analyser, Advice(1))).AssertRight();
    }

    [Theory]
    [InlineData("SENS:CORR:STAT ON", false)]
    [InlineData("SENSe1:CORRection:STATe ON", false)]
    [InlineData(":sense:corr\t1", false)]
    [InlineData("CORR ON", false)]
    [InlineData("SENS:AVER OFF; :SENS:CORR:STAT ON", false)]
    [InlineData("SENS:CORR:EXT OFF;*WAI;STAT ON", false)]
    [InlineData("SENS:CORR:EXT:STAT OFF", true)]
    public async Task Any_spelling_of_the_advised_command_keeps_the_correction_without_a_warning(string command, bool warns)
    {
        var bench = new AnalyserBench();
        NetworkAnalyser analyser = bench.Analyser("Pna");
        analyser.LeaveCalibrated();
        var scan = await bench.ScanAsync(analyser, command);
        Assert.Equal(warns, scan.Info.Warnings.Any(warning => warning.Contains("correction is on", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("SENS1:CORR:STAT", "SENS2:CORR:STAT ON", false)]
    [InlineData("SENS1:CORR:STAT", "SENS:AVER:COUN 2;STAT ON", false)]
    [InlineData("SENS1:CORR:EDEL2:TIME", "SENS:CORR:EDEL:TIME 0", false)]
    [InlineData("SENS1:CORR:EDEL2:TIME", "SENSe:CORRection:EDELay2:TIME 0", true)]
    [InlineData("VNA:CAL:ACT", ":VNA:CALibration:ACTivate SOLT_12", true)]
    public void A_command_counts_only_for_its_own_channel_port_and_subsystem(string header, string command, bool sets) =>
        Assert.Equal(sets, new VnaSetup(new() { Resource = "", Setup = [command] }, new AnalyserBench().Sweep).Sets(header));

    [Theory]
    [InlineData("Pna", true)]
    [InlineData("Znb", false)]
    [InlineData("Cmt", false)]
    [InlineData("Anritsu", true)]
    public async Task A_model_without_options_is_measured_without_waiting_out_the_timeout(string model, bool hislip)
    {
        var bench = new AnalyserBench { OverHislip = hislip, Options = new() { Resource = "", Timeout = TimeSpan.FromHours(1) } };
        NetworkAnalyser analyser = bench.Analyser(model);
        analyser.Remove("TRANsform", "FILTer", "FSIMulator", "FOM", "GENeration", "OFFSet");
        var scan = await bench.ScanAsync(analyser).WaitAsync(TimeSpan.FromMinutes(2));
        scan.AssertRight();
        Assert.Empty(scan.Info.Warnings);
        Assert.Equal("unknown", scan.Info.Settings["time_domain"]);
        Assert.All(scan.Info.Settings.Where(setting => setting.Key.Contains("embedding")), each => Assert.Equal("unknown", each.Value));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_slow_answer_is_not_taken_for_a_missing_option(bool hislip)
    {
        var bench = new AnalyserBench { OverHislip = hislip };
        var scan = await bench.ScanAsync(new SlowEna(bench.Lab));
        scan.AssertRight();
        Assert.Equal(("on", "off"), (scan.Info.Settings["correction"], scan.Info.Settings["port_extension"]));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public async Task The_trigger_mode_is_put_back_with_rf_off(string model)
    {
        var bench = new AnalyserBench();
        foreach (bool dirty in new[] { false, true })
        {
            NetworkAnalyser analyser = bench.Analyser(model);
            if (dirty)
            {
                analyser.LeaveDirty();
            }

            string found = analyser.TriggerMode;
            await bench.ScanAsync(analyser);
            Assert.Equal((found, false), (analyser.TriggerMode, analyser.RfIsOn));
            Assert.False(analyser is Anritsu { IsHeld: false });
        }
    }

    [Fact]
    public async Task The_trigger_mode_that_is_put_back_is_the_one_from_before_a_fault()
    {
        // The first connection is never closed, as when its link is lost for good.
        await using Rig rig = await Rig.StartAsync(model: "Ena");
        string found = rig.Device<Ena>().TriggerMode;
        DeviceContext run = rig.Context;
        await using IReceiver lost = await rig.Campaign.Receiver.OpenAsync(run, Rig.Never);
        Assert.NotEqual(found, rig.Device<Ena>().TriggerMode);

        // Another run finds our mode, and does not change what this one found.
        await using IReceiver other = await rig.Campaign.Receiver.OpenAsync(rig.Context, Rig.Never);
        await (await rig.Campaign.Receiver.OpenAsync(run with { Reconnections = 1 }, Rig.Never)).DisposeAsync();
        Assert.Equal(found, rig.Device<Ena>().TriggerMode);
    }

    [Fact]
    public async Task Each_run_of_one_plan_puts_back_the_trigger_mode_that_it_found_itself()
    {
        await using Rig rig = await Rig.StartAsync(model: "Ena");
        await (await rig.OpenAsync()).DisposeAsync();
        rig.Device<Ena>().LeaveDirty();
        string found = rig.Device<Ena>().TriggerMode;
        await (await rig.OpenAsync()).DisposeAsync();
        Assert.Equal(found, rig.Device<Ena>().TriggerMode);
    }

    [Fact]
    public async Task A_narrow_logarithmic_sweep_is_made_linear_though_it_is_within_half_a_step()
    {
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = 1.1e9, Points = 11 } };
        NetworkAnalyser analyser = bench.Analyser("Pna");
        (await bench.ScanAsync(analyser, "SENS:SWE:TYPE LOG")).AssertChanged();
        (await bench.ScanAsync(analyser)).AssertRight();
    }

    [Theory]
    [InlineData("Znb", "RED")]
    [InlineData("Pna", "SWEEP")]
    public async Task Averages_are_of_complex_values_over_whole_sweeps(string model, string mode)
    {
        var bench = new AnalyserBench();
        NetworkAnalyser analyser = bench.Analyser(model);
        analyser.LeaveDirty();
        await bench.ScanAsync(analyser);
        Assert.Equal(mode, analyser.ValueOf("AVERage:MODE"));
    }

    [Theory]
    [InlineData("Pna", 20, 3)]
    [InlineData("Znb", 20, 3)]
    [InlineData("Znb", 0, 0)]
    public async Task Each_overloaded_sweep_is_marked(string model, double power, int overloads)
    {
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = 1.2e9, Points = 21, Power = power } };
        Assert.Equal(overloads, (await bench.ScanAsync(bench.Analyser(model))).Overloads);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public async Task The_deadline_allows_a_sweep_from_each_port(string model)
    {
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = 1.2e9, Points = 100, IfBandwidth = 10 } };
        NetworkAnalyser analyser = bench.Analyser(model);
        analyser.Ports = 6;
        Assert.Equal($"{20 + (15 * 6)}", (await bench.ScanAsync(analyser)).Info.Settings["sweep_timeout_s"]);
    }

    [Theory]
    [InlineData("Znb")]
    [InlineData("Librevna")]
    [InlineData("Nanovna")]
    public async Task Giving_up_on_a_sweep_names_the_key_that_waits_longer(string model)
    {
        var bench = new AnalyserBench(instant: false)
        {
            Sweep = new() { Start = 1e8, Stop = 2e8, Points = 101, IfBandwidth = 100 },
            Options = new() { Resource = "", Timeout = TimeSpan.FromSeconds(20), SweepTimeout = TimeSpan.FromMilliseconds(20) },
        };
        var error = await Assert.ThrowsAsync<DeviceException>(() => bench.ScanAsync(
            model switch { "Librevna" => new LibreVnaGui(bench.Lab), "Nanovna" => new NanoVnaShell(bench.Lab), _ => new Znb(bench.Lab) }));
        Assert.True(error.IsTransient);
        Assert.Contains("raise 'sweep_timeout'", error.Message);
    }

    [Fact]
    public void Only_options_without_effect_on_the_sweeps_may_change_on_resume() => Assert.Equal(
        ["Ascii", "Dialect", "ReadBack", "SweepTimeout"],
        typeof(VnaOptions).GetProperties()
            .Where(option => option.DeclaringType == typeof(VnaOptions) && option.IsDefined(typeof(MayChangeOnResumeAttribute), false))
            .Select(option => option.Name).Order());

    private sealed class SlowEna : Ena
    {
        public SlowEna(Lab lab)
            : base(lab) => Handle("SENSe1:CORRection:STATe?", async call =>
            {
                await Task.Delay(600, call.Cancellation);
                return "1"u8.ToArray();
            });
    }
}
