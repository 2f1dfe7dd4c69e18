using System.Text.RegularExpressions;
using ElaaLab.Analysis;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Tests.Campaigns;

/// <summary>The report and the warnings of more points or recordings than one file holds.</summary>
public sealed class ManyPointsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_run_writes_a_page_for_each_point_redraws_only_what_changed_and_deletes_only_its_own()
    {
        ProcessResult first = await RunAsync("[report, b, c, d, e, f]");
        first.Succeeded();
        Array.ForEach(Directory.GetFiles(folder["out"], "*.html"), page => File.SetLastWriteTimeUtc(page, DateTime.UnixEpoch));
        (await RunAsync("[report, b, c, d, e, f, g]", "--resume", "--again", "3", "--point", "c")).Succeeded();
        string[] redrawn = [.. Pages("out").Where(page => File.GetLastWriteTimeUtc(folder[$"out/{page}"]) != DateTime.UnixEpoch)];
        string overview = File.ReadAllText(folder["out/report.html"]);
        folder.Write("out/h.report.html", "mine");
        ProcessResult refused = await RunAsync("[b, c, d, e, f, h]", "--force");
        (await RunAsync("[b]", "--force")).Succeeded();

        Assert.Equal(1, Regex.Count(first.Error, "overloaded"));
        Assert.Matches(@"\nwarning: Element 2: .*overloaded.* \(6 times, in 6 of 6 points: report to f\)\n", first.Output);
        Assert.Equal(1, Regex.Count(first.Output, "overloaded"));
        Assert.Equal(["c.report.html", "g.report.html", "report.html"], redrawn);
        Assert.All(["report", "b", "g"], point => Assert.Contains($"href=\"{point}.report.html\"", overview));
        Assert.Equal(2, refused.Status);
        Assert.Contains("h.report.html exists, and no run wrote it", refused.Error);
        Assert.Equal(["h.report.html", "report.html"], Pages("out"));
        Assert.Equal("mine", File.ReadAllText(folder["out/h.report.html"]));
    }

    [Fact]
    public async Task A_report_on_many_recordings_has_a_folder_of_pages_in_which_only_its_own_are_replaced()
    {
        var scene = new Simulation.Scene { Snr = 30, User = new() { Range = 0.5, Angle = 0.3 } };
        string[] files = [.. "a b c d e f other/a".Split(' ').Select(name => folder[$"{name}.h5"])];
        Array.ForEach(files, file => Recording.Save(file, scene.Simulate(ArrayGeometry.Line(16, 0.005), [28e9]).Channel));
        Task<ProcessResult> ReportAsync(string[] inputs) => Tool.RunAsync(["estimate", .. inputs, "--report", folder["r.html"], "--force"]);

        ProcessResult first = await ReportAsync([.. files, folder["missing.h5"]]);
        string[] pages = Pages("r-pages");
        string overview = File.ReadAllText(folder["r.html"]);
        folder.Write("r-pages/2-b.html", "mine");
        ProcessResult refused = await ReportAsync(files);
        (await ReportAsync(files[..1])).Succeeded();

        Assert.Equal((2, 2), (first.Status, refused.Status));
        Assert.Equal(["1-a.html", "2-b.html", "3-c.html", "4-d.html", "5-e.html", "6-f.html", "7-a.html"], pages);
        Assert.All([.. pages.Select(page => $"href=\"r-pages/{page}\""), "<h1>7 recordings"], part => Assert.Contains(part, overview));
        Assert.Contains("2-b.html exists, and no report wrote it", refused.Error);
        Assert.Equal(["2-b.html"], Pages("r-pages"));
    }

    [Theory]
    [InlineData(WarningCodes.Other, "The phase changes by 1.9 degrees.", "The phase changes by 12.0 degrees.", 1, true)]
    [InlineData(WarningCodes.Other, "The error is 98.5 µm.", "The error is 101 µm.", 1, true)]
    [InlineData(WarningCodes.Stalled, "Nothing has been stored for 11 s.", "Nothing has been stored for 12 s.", 1, true)]
    [InlineData(WarningCodes.Retry, "Repeating after a fault.", "Repeating after a fault.", 2, true)]
    [InlineData(WarningCodes.NoSignal, "No signal.", "No signal.", 2, false)]
    [InlineData(WarningCodes.Device, "It says -113 somewhere.", "It says -222 somewhere.", 1, false)]
    public void Warnings_are_the_same_if_only_a_measured_value_differs(string code, string first, string second, int element, bool same)
    {
        var tally = new WarningTally();

        Assert.True(tally.Add(new(code, first) { Elements = [new(1, 1)] }, place: 0));
        Assert.Equal(!same, tally.Add(new(code, second) { Elements = [new(element, element)] }, place: 4));

        Assert.Equal(same ? (2, 2, true) : (1, 1, false), (tally.Counts[0].Times, tally.Counts[0].Places.Count, tally.Counts[0].Varies));
    }

    private string[] Pages(string name) => [.. Directory.GetFiles(folder[name], "*.html").Select(page => Path.GetFileName(page)).Order()];

    private Task<ProcessResult> RunAsync(string points, params string[] flags) => Tool.RunAsync(["run", folder.Write("scan.yaml", $$"""
        sweep: { start: 28 GHz, stop: 28.001 GHz, points: 2 }
        array: { shape: line, elements: 16, spacing: 5 mm }
        points: {{points}}
        estimate: { live: off }
        selector: { plugin: simulated-switch }
        receiver:
          plugin: simulated
          sweep_time: 0 ms
          faults: [{ kind: overload, elements: [2] }]
          scene: { snr: 30 dB, user: { range: 0.5 m, angle: 20 deg } }
        """), "--out", folder["out"], .. flags]);
}
