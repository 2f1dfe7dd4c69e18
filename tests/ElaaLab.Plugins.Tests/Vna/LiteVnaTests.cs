using ElaaLab.Campaigns;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Plugins.Vna.Drivers;

namespace ElaaLab.Plugins.Tests.Vna;

public class LiteVnaTests
{
    /// <summary>The bytes are those that NanoVNA-Saver packs, and the record's checksum is from the firmware's own loop.</summary>
    [Fact]
    public void The_wire_format_is_the_firmwares()
    {
        Assert.Equal("2300007841CB02000000", Convert.ToHexString(LiteVnaRegisters.Write(LiteVnaRegisters.SweepStart, 12_000_000_000, 8)));
        Assert.Equal("2120FF03", Convert.ToHexString(LiteVnaRegisters.Write(LiteVnaRegisters.SweepPoints, 1023, 2)));
        Assert.Equal("1830FF", Convert.ToHexString(LiteVnaRegisters.ReadFifo(255)));

        byte[] record = Convert.FromHexString("000000400000000000000020000000F0000000F8000000400102000000000096");
        Assert.Equal(new LiteVnaRecord(513, new(0.5, -0.25), new(-0.125, 1), Saturated: false), LiteVnaRegisters.Decode(record));
        record[9] ^= 1;
        Assert.Null(LiteVnaRegisters.Decode(record));
    }

    [Theory]
    [InlineData("Early", 21, "NanoVNA V2, hardware 2, firmware 1.0")]
    [InlineData("Plus4", 21, "NanoVNA V2, hardware 4, firmware 1.3")]
    [InlineData("Plus4", 1251, "NanoVNA V2, hardware 4, firmware 1.3")]
    [InlineData("LiteVna", 21, "LiteVNA, hardware 2, firmware 2.2")]
    [InlineData("LiteVna", 101, "LiteVNA, hardware 2, firmware 2.2")]
    public async Task Each_model_is_recognised_and_gives_raw_sweeps_with_nothing_of_the_last_element(string model, int points, string name)
    {
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = 1.2e9, Points = points } };
        var analyser = new NanoVnaV2(bench.Lab, Enum.Parse<NanoVnaV2Model>(model));
        analyser.LeaveDirty();
        var scan = await bench.ScanAsync(analyser);
        scan.AssertRight();
        Assert.Equal((name, model == "Early" ? "1" : "80"), (scan.Info.Identity, scan.Info.Settings["device_averaging"]));
        Assert.Equal((model == "Early", false), (analyser.InUsbMode, analyser.StreamsSamples));
        Assert.Empty(scan.Info.Warnings);
    }

    [Fact]
    public async Task Lost_records_are_taken_from_a_later_round_and_each_point_gets_all_its_averages()
    {
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = 1.2e9, Points = 101, Averages = 3 } };
        (await bench.ScanAsync(new NanoVnaV2(bench.Lab, NanoVnaV2Model.LiteVna) { LosesOneIn = 10 })).AssertRight();
    }

    [Fact]
    public async Task More_old_records_than_are_dropped_show_by_the_sweeps_restart()
    {
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = 1.2e9, Points = 201 } };
        (await bench.ScanAsync(new NanoVnaV2(bench.Lab, NanoVnaV2Model.LiteVna) { InFlight = 90 })).AssertRight();
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(100, 3)]
    public async Task A_gain_that_does_not_fit_a_record_is_an_overload(double gain, int overloads)
    {
        var bench = new AnalyserBench { Sweep = new() { Start = 1e9, Stop = 1.2e9, Points = 21 } };
        var scan = await bench.ScanAsync(new NanoVnaV2(bench.Lab, NanoVnaV2Model.Plus4) { Gain = gain });
        Assert.Equal(overloads, scan.Overloads);
    }

    [Fact]
    public async Task A_step_that_is_no_whole_number_of_hertz_is_recorded_as_it_was_swept()
    {
        await using Rig rig = await Rig.StartAsync(sweep: "{ start: 1 GHz, stop: 2 GHz, points: 4 }", model: "Litevna");
        DeviceSession session = await rig.OpenAsync();
        Assert.Equal([1e9, 1_333_333_334, 1_666_666_668, 2_000_000_002], session.Header.Frequencies);
        await rig.RecoversSceneAsync(open: session);
    }

    [Fact]
    public async Task A_cut_reply_repeats_the_sweep()
    {
        await using Rig rig = await Rig.StartAsync(Rig.Vna.Replace(" }", ", sweep_timeout: 1 s }"), model: "Litevna");
        rig.Lab.Faults.Schedule(Fault.None, Fault.Cut);
        await rig.RecoversSceneAsync();
        Assert.Contains(rig.Notes, note => note.Contains("sweep_timeout"));
    }

    [Theory]
    [InlineData("Early", 1e9, 3.1e9, "up to 3 GHz")]
    [InlineData("Plus4", 1e9, 4.5e9, "up to 4.4 GHz")]
    [InlineData("LiteVna", 1e4, 1e9, "not 10 kHz")]
    [InlineData("Early", 1e6, 1e9, "one step below")]
    public async Task A_sweep_that_the_firmware_would_take_but_cannot_make_is_refused(string model, double start, double stop, string why)
    {
        var bench = new AnalyserBench { Sweep = new() { Start = start, Stop = stop, Points = 11 } };
        var analyser = new NanoVnaV2(bench.Lab, Enum.Parse<NanoVnaV2Model>(model));
        Assert.Contains(why, (await Assert.ThrowsAsync<DeviceException>(() => bench.ScanAsync(analyser))).Message);
    }

    [Fact]
    public void A_sweep_beyond_every_model_is_refused_in_the_dry_run() => Assert.Matches(
        "line 5: .*up to 6.3 GHz",
        Rig.Refusal("{ plugin: vna, resource: COM3, dialect: litevna }", sweep: "{ start: 6 GHz, stop: 7 GHz, points: 11 }"));
}
