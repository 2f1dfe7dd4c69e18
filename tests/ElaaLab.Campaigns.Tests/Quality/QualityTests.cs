using ElaaLab.Campaigns.Quality;
using ElaaLab.Plugins;
using ElaaLab.Simulation;

namespace ElaaLab.Campaigns.Tests.Quality;

public sealed class QualityTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    public static TheoryData<string, string, string> Faults()
    {
        var cases = new TheoryData<string, string, string>();
        foreach (string sample in new[] { "paper", "rail" })
        {
            cases.Add(sample, "  faults: { kind: dead, elements: 40 }", "Element 40: No signal");
            cases.Add(sample, "  faults: { kind: stuck, elements: 40 }", "Element 40: The same sweep");
            cases.Add(sample, "  faults: { kind: drop, elements: 60-70 }", ": The level dropped");
            cases.Add(sample, "  faults: { kind: overload, elements: 40 }", "Element 40: The receiver was overloaded");
            cases.Add(sample, "  faults: { kind: noise, elements: 40-60 }", ": The SNR is low");
            cases.Add(sample, "  chain: { drift: 90 deg }\ndrift: { element: 52 }", "Phase drift");
        }

        cases.Add("rail", "  faults: { kind: drop, elements: 70, by: 100 dB }", "Element 70: The level dropped");
        cases.Add("rail", "  chain: { drift: 720 deg }", "Phase drift");
        return cases;
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task Each_planted_fault_raises_its_warning_at_once_and_in_the_recording(string sample, string fault, string warning)
    {
        await lab.RunAsync(Unpaced(sample) + fault);

        Assert.Contains(warning, Assert.Single(lab.Events.OfType<WarningRaised>()).Warning.ToString());
        Assert.Contains(lab.Header($"out/{sample}.h5").Warnings, text => text.Contains(warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("rail")]
    public async Task A_clean_run_raises_none(string sample)
    {
        await lab.RunAsync(Unpaced(sample) + "drift: { element: 52 }");

        Assert.Empty(lab.Events.OfType<WarningRaised>());
        Assert.Empty(lab.Header($"out/{sample}.h5").Warnings);
    }

    [Theory]
    [InlineData(4, 4)]
    [InlineData(101, 1)]
    [InlineData(64, 2)]
    public void Fading_and_shadows_in_random_scenes_seldom_raise_a_warning(int tones, int snapshots)
    {
        int alarmed = Enumerable.Range(0, 100).Count(seed => Scan(RandomScene(seed), tones, snapshots, element => element).Count > 0);

        Assert.InRange(alarmed, 0, 2);
    }

    [Fact]
    public void A_switch_that_stays_on_one_port_is_seen_through_the_fresh_noise()
    {
        var findings =
            Scan(RandomScene(1) with { Snr = 25, BlockedShare = 0 }, 101, 1, element => element is >= 40 and < 44 ? 39 : element);

        Assert.All(findings, finding => Assert.Equal(Finding.Stuck.Text, finding.Text));
        Assert.Equal([40, 41, 42, 43], findings.SelectMany(finding => finding.Elements));
    }

    /// <summary>A sample at full speed, with its receiver last so that a test can add lines to it.</summary>
    private static string Unpaced(string sample) =>
        "estimate: off\nselector: { plugin: simulated-switch }\n"
            + string.Concat(File.ReadLines(Repository.PathTo($"samples/{sample}.yaml"))
            .Where(line => !line.Contains("sweep_time", StringComparison.Ordinal) && !line.StartsWith("selector", StringComparison.Ordinal))
            .Select(line => line + "\n"));

    private static Scene RandomScene(int seed)
    {
        var random = new KeyedRandom("test", seed);
        SceneSource Draw(double gain) => new() { Range = 3 + (7 * random.Uniform()), Angle = random.Centred(), Gain = gain };
        return new()
        {
            Seed = seed,
            Snr = 3 + (27 * random.Uniform()),
            User = Draw(1),
            Scatterers = [Draw(0.7), Draw(0.5)],
            BlockedShare = 0.1,
        };
    }

    private static List<Finding> Scan(Scene scene, int tones, int snapshots, Func<int, int> portOf)
    {
        var array = ArrayGeometry.Line(100, 0.005);
        var bench = new SimulatedBench(scene, array, snapshots);
        var monitor = new QualityMonitor(new(), 100 * snapshots);
        double[] band = FrequencyGrid.Even(28e9, 28e9 + (tones * (tones > 4 ? 1e7 : 720e3)), tones);
        List<Finding> findings = [];
        for (int step = 0; step < 100 * snapshots; step++)
        {
            var request = new SweepRequest(0, step % snapshots, array[step / snapshots]) { Step = step };
            var connected = request with { Element = request.Element with { Position = array.Positions[portOf(request.Element.Index)] } };
            findings.AddRange(monitor.Check(request, new(bench.Sweep(connected, band))));
        }

        return [.. findings, .. monitor.Finish()];
    }
}
