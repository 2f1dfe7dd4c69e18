using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ElaaLab.Plotting;
using static ElaaLab.Reports.Tests.Staged;

namespace ElaaLab.Reports.Tests;

public sealed partial class PagedReportTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_overview_has_the_positions_the_trends_and_a_link_to_each_page_which_links_back()
    {
        string[] names = ["<b>a", "b #1 & 100%", "größe"];
        var report = new PagedReport(folder["my report.html"], "point");

        Assert.All(names, (name, index) =>
            Assert.Empty(report.Add(folder[$"pages/{name.Trim('<').Replace('>', '_')}.html"], UserAt(1 + index) with { Name = name })));
        Assert.Empty(report.Write("title"));

        string html = File.ReadAllText(folder["my report.html"]);
        Assert.All(["title-positions", "title-trends", ">3.000, 0.000, 0.000<", "&lt;b&gt;a"], part => Assert.Contains(part, html));
        Uri overview = new UriBuilder { Scheme = "file", Host = "", Path = folder["my report.html"] }.Uri;
        Assert.Equal(3, Link().Count(html));
        Assert.All(Link().Matches(html), (link, index) =>
        {
            var page = new Uri(overview, link.Groups[1].Value);
            var back = new Uri(page, Link().Match(File.ReadAllText(page.LocalPath)).Groups[1].Value);
            Assert.Equal((overview.LocalPath, $"#row{index + 1}"), (back.LocalPath, back.Fragment));
            Assert.Contains($"id=\"row{index + 1}\"", html);
        });
    }

    [Fact]
    public void The_overview_has_each_warning_once_and_the_notes_that_all_recordings_share()
    {
        var report = new PagedReport(folder["all.html"]);
        foreach (int number in new[] { 1, 2, 3 })
        {
            ReportSection plain = Empty();
            var header = plain.Header with
            {
                Warnings = [$"The phase moved by {number}.5 degrees.", .. number == 2 ? ["Only here."] : Array.Empty<string>()],
                Notes = $"<i>Door</i> shut\nSeat {number}",
                Metadata = new Dictionary<string, string> { ["<u>horn_a"] = "<s>20 dBi", ["seat"] = $"number {number}" },
            };
            report.Add(folder[$"{number}.html"], plain with { Recording = plain.Recording with { Header = header } });
        }

        Assert.Empty(report.Write("title"));

        string html = File.ReadAllText(folder["all.html"]), page = File.ReadAllText(folder["2.html"]);
        Assert.Equal(1, Regex.Count(html, "The phase moved"));
        Assert.Contains("<b>3 of 3 recordings:</b> The phase moved by 1.5 degrees.", html);
        Assert.Contains("<b>1 of 3 recordings:</b> Only here.", html);
        Assert.All([html, page], text => Assert.Contains("<th>&lt;u&gt;horn_a</th><td>&lt;s&gt;20 dBi</td>", text));
        Assert.Contains("<p>&lt;i&gt;Door&lt;/i&gt; shut</p>", html);
        Assert.DoesNotMatch("Seat 1|number 1|title-positions", html);
        Assert.Contains("shut\nSeat 2</p>", page);
    }

    [Fact]
    public void A_page_is_kept_only_if_it_was_written_whole_from_the_same_content_under_the_same_name()
    {
        bool IsWritten(string? key, string name = "a")
        {
            File.SetLastWriteTimeUtc(folder["a.html"], DateTime.UnixEpoch);
            new PagedReport(folder["all.html"]).Add(folder["a.html"], Empty() with { Name = name }, key);
            return File.GetLastWriteTimeUtc(folder["a.html"]) != DateTime.UnixEpoch;
        }

        Assert.False(PagedReport.IsPage(folder.Write("a.html", new string('x', 1000))));
        Assert.Equal(
            [true, false, true, true, true, true],
            new[] { IsWritten("1"), IsWritten("1"), IsWritten("2"), IsWritten("2", "b"), IsWritten(null), IsWritten(null) });
        File.Copy(folder["a.html"], folder["copy.html"]);
        Assert.Equal((true, false), (PagedReport.IsPage(folder["a.html"]), PagedReport.IsPage(folder["copy.html"])));
    }

    [Fact]
    public void No_estimate_stays_in_memory()
    {
        var report = new PagedReport(folder["all.html"]);

        WeakReference visibility = AddOne(report);
        GC.Collect();

        Assert.False(visibility.IsAlive);
        Assert.Empty(report.Write("title"));
    }

    [Fact]
    public void Ten_thousand_rows_are_folded_away_and_their_figures_stay_small()
    {
        var overview = new Overview.OverviewPage("point");
        ReportSection[] sections = [UserAt(1), UserAt(2), Empty()];
        using var html = new StringWriter();

        Enumerable.Range(0, 10_000).ToList().ForEach(index => overview.Add(sections[index % 3], $"{index}.html"));

        Assert.Empty(overview.Write(new(html, CancellationToken.None), "title"));
        Assert.Equal((100, 10_000), (Regex.Count($"{html}", "<details>"), Link().Count($"{html}")));
        Assert.InRange($"{html}".Length, 0, 3_000_000);
    }

    [Fact]
    public void No_two_paths_in_colour_share_one() =>
        Assert.Distinct(Enumerable.Range(0, 13).Select(index => FigurePalette.Series(index).ToHex()));

    private static ReportSection UserAt(double range) => Section(ArrayGeometry.Line(8, 0.005), [28e9], new() { User = At(range, 0) });

    private static ReportSection Empty() => Formula(ArrayGeometry.Line(8, 0.005), [28e9], (_, _) => 0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference AddOne(PagedReport report)
    {
        ReportSection section = UserAt(1);
        report.Add(folder["a.html"], section);
        return new(section.Paths[0].Visibility);
    }

    [GeneratedRegex("<a href=\"([^\"#][^\"]*)\"")]
    private static partial Regex Link();
}
