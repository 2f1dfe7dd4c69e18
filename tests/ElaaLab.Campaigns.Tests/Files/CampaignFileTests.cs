using System.Globalization;
using System.Text;
using CsCheck;
using ElaaLab.Campaigns.Planning;

namespace ElaaLab.Campaigns.Tests.Files;

public sealed class CampaignFileTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("snapshots: 2", "snapshot: 2", "line 4: 'snapshot' is not a key of a campaign. Did you mean 'snapshots'?")]
    [InlineData("angle: 20", "angel: 20", "line 9: 'angel' is not a key of 'user'. Did you mean 'angle'?")]
    [InlineData("plugin: simulated\n", "plugin: simulatd\n", "line 8: There is no receiver plugin 'simulatd'. Did you mean 'simulated'?")]
    [InlineData("5 mm", "5", "line 3: In 'spacing', '5' is not a number with one of the units m, mm")]
    [InlineData("5 mm", "5 GHz", "line 3: In 'spacing'")]
    [InlineData("27 GHz", "'27,000 MHz'", "line 2: In 'start', '27,000 MHz' could hold a decimal comma or a thousands separator")]
    [InlineData("28 GHz", "26 GHz", "line 2: 'stop' must be above 'start'")]
    [InlineData(", points: 101", "", "line 2: 'points' is missing from 'sweep'")]
    [InlineData("points: 101", "points: 10.5", "not a whole number")]
    [InlineData("elements: 12", "elements: 99999999999", "out of range")]
    [InlineData("elements: 12", "rows: 12", "line 3: A line takes 'elements' and 'spacing'")]
    [InlineData("snapshots: 2", "snapshots: 0", "line 4: 'snapshots' must be between 1 and 1000000")]
    [InlineData("snapshots: 2", "snapshots: 2\nsnapshots: 3", "line 5: 'snapshots' is already set on line 4")]
    [InlineData("snapshots: 2", "format_version: 2", "Update ElaaLab")]
    [InlineData("snapshots: 2", "points: [a/b, 'A?B']", "would both be saved as")]
    [InlineData("snapshots: 2", "calibration: none.h5", "line 4")]
    [InlineData("4-6", "4-60", "blocked at 4-60, but the array has 12 elements")]
    [InlineData("range: 2 m, angle: 20 deg", "position: [1,5 m, 0 m]", "decimal mark or a separator")]
    [InlineData("  scene:", "\tscene:", "line 9: This line is indented with a tab")]
    [InlineData("spacing: 5 mm }", "spacing: 5 mm", "not valid YAML")]
    public void A_mistake_is_named_with_its_place(string right, string wrong, string message)
    {
        var error = Assert.Throws<InputException>(() => lab.Load(Lab.Small.Replace(right, wrong)));

        Assert.StartsWith(lab.Folder["campaign.yaml"], error.Message);
        Assert.Contains(message, error.Message);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void A_file_as_a_German_Windows_user_saves_it_reads_the_same(string encoding)
    {
        string text = Lab.Small.Replace("small", "Büro").Replace("28 GHz", "28,0 ghz").Replace("5 mm", "0,5\u00A0cm")
            .Replace("sweep", "Sweep").Replace("20 deg", "20°");
        File.WriteAllText(lab.Folder["c.yaml"], text.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        CultureInfo.CurrentCulture = new("de-DE");

        CampaignPlan campaign = lab.Runner.Plan(Campaign.Load(lab.Folder["c.yaml"])), clean = lab.Load(Lab.Small);

        Assert.Equal("Büro", campaign.Name);
        Assert.Equal(clean.Bench.Sweep, campaign.Bench.Sweep);
        Assert.Equal(clean.Bench.Array.Positions, campaign.Bench.Array.Positions);
    }

    [Fact]
    public void Absurd_nesting_and_alias_bombs_are_refused()
    {
        string bomb = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 25).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"));

        Assert.Contains("limit", Assert.Throws<InputException>(() => lab.Load(bomb)).Message);
        Assert.Contains("nested deeper", Assert.Throws<InputException>(() => lab.Load("a: " + new string('[', 500_000))).Message);
        Assert.Contains(
            "nested deeper",
            Assert.Throws<InputException>(() => lab.Load("a:\n" + string.Concat(Enumerable.Repeat("- ", 200_000)))).Message);
    }

    [Fact]
    public void A_mutated_campaign_loads_or_gets_a_clear_error() =>
        Gen.Select(
            Gen.Int[0, Lab.Small.Length - 4], Gen.Int[0, 3], Gen.Char[" \n\t:,-[]{}'\"#&*!|>?%0919e."].Array[0, 3]).Array[1, 3].Sample(
            edits =>
            {
                string text = edits.Aggregate(
                    Lab.Small, (old, e) => string.Concat([.. old.Take(e.Item1), .. e.Item3, .. old.Skip(e.Item1 + e.Item2)]));
                Exception? error = Record.Exception(() => lab.Load(text));
                Assert.True(error is null or InputException, $"{text}\n{error}");
            },
            seed: "0N0XIzNsQ0O2", iter: 1500, threads: 1);

    [Theory]
    [InlineData("../../etc/passwd", "_._.._etc_passwd")]
    [InlineData("<b>x</b>", "_b_x__b_")]
    [InlineData("con", "_con")]
    [InlineData("-rf.", "_rf_")]
    [InlineData("Büro 2.1", "Büro 2.1")]
    public void A_point_s_name_never_becomes_a_path(string name, string file) => Assert.Equal(file, CampaignPoint.SafeFileName(name));

    [Fact]
    public void The_forecast_counts_sweeps_time_and_disk()
    {
        string paced = Lab.Small.Replace("simulated-rail", "simulated-switch, settle: 1 s")
            + "  sweep_time: 100 ms\npoints: [{ name: p, repeat: 3 }]\ndrift: { every: 5 }\norder: element";

        Forecast forecast = lab.Load(paced).Forecast;

        Assert.Equal(3 * (24 + 4), forecast.Sweeps);

        // Element 1 is still selected after the first of the four visits to it.
        Assert.Equal(3 * (2.8 + 15), forecast.Duration!.Value.TotalSeconds, 1e-6);
        Assert.InRange(forecast.Bytes, 3 * 24 * 101 * 32, 2 * 3 * 24 * 101 * 32);
        Assert.Empty(forecast.Warnings);
    }

    [Theory]
    [InlineData("simulated-switch", "drift: {}", false)]
    [InlineData("simulated-switch", "", true)]
    [InlineData("simulated-rail", "drift: {}", true)]
    public void Only_a_switch_with_a_drift_reference_is_scanned_by_snapshot_unasked(string selector, string drift, bool byElement)
    {
        CampaignPlan plan = lab.Load(Lab.Small.Replace("simulated-rail", selector) + drift);

        Assert.Equal(byElement, new ScanPlan(plan, plan.Setup).ByElement);
    }

    [Theory]
    [InlineData("5 mm", "9 mm", "Spatial aliasing")]
    [InlineData("points: 101", "points: 11", "Delay aliasing: path lengths, cables included, repeat every 3 m")]
    public void The_forecast_warns_of_aliasing(string fine, string coarse, string warning) =>
        Assert.StartsWith(warning, Assert.Single(lab.Load(Lab.Small.Replace(fine, coarse)).Forecast.Warnings).Text);
}
