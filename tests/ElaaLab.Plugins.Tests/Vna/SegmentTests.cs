using ElaaLab.Campaigns;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Emulators.Links;

namespace ElaaLab.Plugins.Tests.Vna;

public class SegmentTests
{
    private const string Bands = "{ start: 1 GHz, stop: 1.1 GHz, points: 11 }, { start: 2 GHz, stop: 2.2 GHz, points: 5 }";

    private static readonly SweepSettings Segmented =
        new([new(0.7e9, 0.8e9, 11), new(1e9, 1.01e9, 3), new(2e9, 2.2e9, 6)]) { IfBandwidth = 1000, Averages = 2 };

    [Theory]
    [InlineData("Pna", 1)]
    [InlineData("Znb", 1)]
    [InlineData("Ena", 1)]
    [InlineData("Cmt", 1)]
    [InlineData("Anritsu", 3)]
    [InlineData("Fieldfox", 3)]
    public async Task Segments_take_the_place_of_the_last_users_and_the_next_even_sweep_is_even(string model, int triggers)
    {
        var bench = new AnalyserBench { Sweep = Segmented };
        NetworkAnalyser analyser = bench.Analyser(model);
        if (model != "Fieldfox")
        {
            analyser.LeaveSegmented();
        }

        (await bench.ScanAsync(analyser)).AssertRight();

        // The bench takes one more sweep at each element, as the truth.
        Assert.Equal(bench.Lab.Array.Count * (triggers + 1), bench.Lab.Sweeps);
        Assert.False(triggers == 1 && analyser.SegmentsOverrideChannel);

        // By now it sends binary data, in which an ENA would also expect the table.
        (await bench.ScanAsync(analyser)).AssertRight();
        bench.Sweep = new() { Start = 1e9, Stop = 2e9, Points = 20 };
        (await bench.ScanAsync(analyser)).AssertRight();
        Assert.DoesNotContain(analyser.Refused, command => !command.StartsWith("OUTP", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Librevna")]
    [InlineData("Nanovna")]
    [InlineData("Litevna")]
    public async Task A_small_analyser_takes_segments_one_by_one(string model)
    {
        var bench = new AnalyserBench { Sweep = Segmented };
        IStreamDevice analyser = model switch
        {
            "Librevna" => new LibreVnaGui(bench.Lab),
            "Nanovna" => new NanoVnaShell(bench.Lab),
            _ => new NanoVnaV2(bench.Lab, NanoVnaV2Model.LiteVna),
        };
        var scan = await bench.ScanAsync(analyser);
        scan.AssertRight();
        Assert.Equal(("3", "20"), (scan.Info.Settings["segments"], scan.Info.Settings["points"]));
    }

    [Fact]
    public async Task A_segment_beyond_the_analysers_range_is_named()
    {
        var bench = new AnalyserBench { Sweep = new([new(1e9, 2e9, 11), new(5e9, 7e9, 11)]) };
        var error = await Assert.ThrowsAsync<DeviceException>(() => bench.ScanAsync(new LibreVnaGui(bench.Lab)));
        Assert.Contains("from 5 GHz to 6 GHz, not evenly from 5 GHz to 7 GHz", error.Message);
    }

    [Fact]
    public void A_file_and_a_program_make_the_same_sweep_and_it_outlasts_writing()
    {
        using var folder = new TempFolder();
        Campaign loaded = Rig.Check(folder, sweep: $"{{ segments: [{Bands}], averages: 2 }}").Campaign;
        var made = new SweepSettings([new(1e9, 1.1e9, 11), new(2e9, 2.2e9, 5)]) { Averages = 2 };
        Assert.Equal(made, loaded.Sweep);
        Assert.Equal((1e9, 2.2e9, 16), (made.Start, made.Stop, made.Points));
        Assert.Equal([1.09e9, 1.1e9, 2e9, 2.05e9], made.Frequencies()[9..13]);
        Assert.Equal(Segmented, Campaign.Parse((loaded with { Sweep = Segmented }).ToYaml()).Sweep);
    }

    [Theory]
    [InlineData("segments: []", "at least one segment")]
    [InlineData("segments: [{ start: 2 GHz, stop: 1 GHz, points: 3 }]", "'stop' must be above 'start'")]
    [InlineData("segments: [{ start: 1 GHz, stop: 2 GHz }]", "'points' is missing")]
    [InlineData("segments: [{ start: 1 GHz, stop: 2 GHz, points: 3, power: 0 dBm }]", "'power' is not a key")]
    [InlineData($"segments: [{Bands}, {{ start: 2.2 GHz, stop: 3 GHz, points: 3 }}]", "Segment 3 must start above 2.2 GHz")]
    [InlineData($"segments: [{Bands}, {{ start: 3 GHz, stop: 4 GHz, points: 1000000 }}]", "1000000 points in all")]
    [InlineData($"points: 201, segments: [{Bands}]", "either 'segments', or")]
    [InlineData($"segments: [{Bands}], stop: 3 GHz", "either 'segments', or")]
    [InlineData("start: 1 GHz, stop: 2 GHz", "'points' is missing")]
    public void Wrong_segments_are_refused_at_their_line(string keys, string expected) =>
        Assert.Matches($"line 1: .*{expected}", Rig.Refusal(sweep: $"{{ {keys} }}"));

    [Fact]
    public void The_sounder_refuses_segments_in_the_dry_run() => Assert.Matches(
        "line 5: .*takes no 'segments'",
        Rig.Refusal("{ plugin: sdr, resource: 'TCPIP::fsw.example::INSTR' }", sweep: $"{{ segments: [{Bands}] }}"));

    /// <summary>Steps of 5 MHz reach 60 m and steps of 50 MHz reach 6 m, however far apart the segments are.</summary>
    [Theory]
    [InlineData(41, null)]
    [InlineData(5, "repeat every 6 m. Use steps of 9.99 MHz or less")]
    public void The_delay_warning_follows_the_steps_within_the_segments(int points, string? expected)
    {
        using var folder = new TempFolder();
        string bands = $"{{ start: 1 GHz, stop: 1.2 GHz, points: {points} }}, {{ start: 3 GHz, stop: 3.2 GHz, points: {points} }}";
        string[] warnings = [.. Rig.Check(folder, sweep: $"{{ segments: [{bands}] }}").Forecast.Warnings.Select(warning => warning.Text)];
        Assert.Equal(expected is null ? 0 : 1, warnings.Length);
        Assert.All(warnings, warning => Assert.Contains(expected!, warning));
    }
}
