using System.Numerics;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ElaaLab.Plotting;
using ElaaLab.Plugins;
using ElaaLab.Recordings;
using ElaaLab.Simulation;
using SkiaSharp;
using static ElaaLab.Reports.Tests.Staged;

namespace ElaaLab.Reports.Tests;

public sealed partial class ReportTests
{
    private const string All = "map visibility errors statistics angle-delay delay angle-range";

    private static readonly double[] Band = FrequencyGrid.Even(28e9, 29e9, 20);
    private static readonly Scene OnePath = new() { User = At(1, 20, 1, new ElementRange(1, 1)) };

    private static readonly Dictionary<string, Func<ReportSection>> Cases = new()
    {
        ["no estimate"] = () => Line() with { Estimate = null },
        ["no paths"] = () => Line() with { Estimate = Line().Estimate! with { Paths = [] } },
        ["no positions, amplitudes or fit"] = () => Line() with
        {
            Estimate = Line().Estimate! with
            {
                Reconstruct = null,
                Paths = [Line().Paths[0] with { Position = null, Range = null, Length = null, PositionCovariance = null, Amplitude = [] }],
            },
        },
        ["nothing measured"] = () => Formula(ArrayGeometry.Line(8, 0.005), Band, (_, _) => Complex.NaN),
        ["zeros"] = () => Formula(ArrayGeometry.Line(8, 0.005), Band, (_, _) => 0),
        ["half measured, one dead"] =
            () => Formula(ArrayGeometry.Line(8, 0.005), Band, (n, f) => n > 3 ? Complex.NaN : n == 1 ? 0 : Delayed(f, 5e-9)),
        ["one tone"] = () => Section(ArrayGeometry.Line(8, 0.005), [28e9], OnePath),
        ["one element"] = () => Section(ArrayGeometry.Line(1, 0.005), Band, OnePath),
        ["mast"] = () => Section(ArrayGeometry.Grid(8, 1, 0.005, 0.005), Band, OnePath),
        ["grid"] = () => Section(ArrayGeometry.Grid(4, 6, 0.005, 0.007), Band, OnePath),
        ["ring"] = () => Section(ArrayGeometry.Circle(16, 0.02), Band, OnePath),
        ["walk"] = () => StagedRoom.Section(ArrayGeometry.Line(16, 0.005), Band, StagedRoom.Office, snapshots: 5).WithBenchErrors(),
        ["planar walk"] =
            () => StagedRoom.Section(ArrayGeometry.Grid(3, 6, 0.005, 0.005), Band, StagedRoom.Box, snapshots: 5).WithBenchErrors(),
        ["scattered"] = () => Section(
            new(Enumerable.Range(1, 20).Select(n => new Point3(Math.Sin(n * n), Math.Sin(3 * n), Math.Cos(7 * n * n)) * 0.05)), Band,
            OnePath),
    };

    [Theory]
    [InlineData("no estimate", "map statistics angle-delay delay angle-range")]
    [InlineData("no paths", "map statistics angle-delay delay angle-range")]
    [InlineData("no positions, amplitudes or fit", "map visibility statistics angle-delay delay angle-range")]
    [InlineData("nothing measured", "map")]
    [InlineData("zeros", "map")]
    [InlineData("half measured, one dead", "map statistics delay angle-range")]
    [InlineData("one tone", "map visibility errors statistics angle-range")]
    [InlineData("one element", "map visibility errors statistics delay")]
    [InlineData("mast", All)]
    [InlineData("ring", All)]
    [InlineData("grid", "map visibility errors statistics angle-delay delay angle-range direction")]
    [InlineData("scattered", "map visibility errors statistics delay angle-range direction")]
    [InlineData("walk", "map shadows visibility errors bench statistics angle-delay delay angle-range")]
    [InlineData("planar walk", "map shadows visibility errors bench statistics angle-delay delay angle-range direction")]
    public void A_report_has_every_figure_that_its_data_can_fill(string name, string figures)
    {
        var (html, problems) = Write(Cases[name]());

        Assert.Empty(problems);
        Assert.Equal(figures, string.Join(" ", FigureName().Matches(html).Select(match => match.Groups[1].Value)));
        Assert.DoesNotMatch(@"NaN|∞|""-?(nan|inf)", Embedded().Replace(html, ""));
    }

    [Theory]
    [InlineData(4, 32, true)]
    [InlineData(1, 8, false)]
    public void Scattered_sweeps_are_drawn_wider_and_the_start_of_a_scan_in_order_is_not(int step, int end, bool sparse)
    {
        var (html, problems) =
            Write(Formula(ArrayGeometry.Line(32, 0.005), Band, (n, f) => n % step == 0 && n < end ? Delayed(f, 5e-9) : Complex.NaN));

        Assert.Empty(problems);
        Assert.All(["drawn wider", "the gaps spread"], words => Assert.Equal(sparse, html.Contains(words, StringComparison.Ordinal)));
    }

    [Fact]
    public void A_report_stands_alone_and_lists_the_blocked_elements()
    {
        var (html, _) = Write(Paper(), Line());

        Assert.All(["75-80", "11-14", "34-38"], range => Assert.Contains($">{range}</td>", html, StringComparison.Ordinal));
        Assert.DoesNotMatch("""(href="|src="|url\()(?!#|data:)""", html);
        Assert.Distinct(Identifier().Matches(html).Select(match => match.Value));
    }

    [Fact]
    public void Markup_in_names_warnings_and_provenance_stays_text()
    {
        const string Text = "\"><marquee>&amp;";
        ReportSection plain = Cases["zeros"]();
        var header = plain.Header with
        {
            Warnings = [Text],
            Events = [Text],
            Provenance = new Dictionary<string, string> { [Text] = Text, ["campaign"] = $"{Text}\n", ["calibration"] = Text },
            Devices = new Dictionary<string, DeviceInfo> { ["receiver"] = new(Text) },
        };

        var (html, _) = Write(plain with { Name = Text, Recording = plain.Recording with { Header = header } });

        Assert.DoesNotContain("<marquee", html, StringComparison.Ordinal);
        Assert.Equal(9, html.Split("&quot;&gt;&lt;marquee&gt;&amp;amp;").Length - 1);
    }

    [Fact]
    public void Sweeps_that_cannot_be_read_cost_their_figures_and_nothing_else()
    {
        ReportSection good = Line();

        var (html, problems) = Write(good with { Recording = new(good.Header, (_, _, _) => throw new IOException("The disk is gone.")) });

        Assert.EndsWith("The disk is gone.", Assert.Single(problems), StringComparison.Ordinal);
        Assert.Equal(3, FigureName().Count(html));
        Assert.Contains("<h3>Paths</h3>", html, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_section_is_written_before_the_next_is_opened()
    {
        using var html = new StringWriter();
        ReportSection Open(int index)
        {
            Assert.Equal(index, html.ToString().Split("</section>").Length - 1);
            return Cases["zeros"]();
        }

        Report.Write(html, "title", Enumerable.Range(0, 3).Select(Open));

        Assert.Contains("href=\"#section3\"", html.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Figures_are_saved_as_files_that_other_readers_open_and_are_not_overwritten()
    {
        using var folder = new TempFolder();
        ReportSection section = Line() with { Name = "../a b" };

        Assert.Empty(Report.WriteFigures(folder.Path, section, FigureFormat.Svg));
        Assert.Empty(Report.WriteFigures(folder.Path, section, FigureFormat.Png));

        Assert.Equal(16, Directory.GetFiles(folder.Path).Length);
        Assert.Contains("Delay (ns)", XDocument.Load(folder[".._a_b-delay.svg"]).Root!.Value, StringComparison.Ordinal);
        using var png = SKBitmap.Decode(folder[".._a_b-map.png"]);
        Assert.Contains(FigurePalette.Series(0).ToSKColor(), png.Pixels);
        Assert.Throws<InputException>(() => Report.WriteFigures(folder.Path, section, FigureFormat.Svg));
    }

    [Fact]
    public void A_figure_that_fails_is_a_sentence_and_leaves_no_file()
    {
        using var folder = new TempFolder();

        string problem = Assert.Single(Figure.TrySave(folder["a.png"], () => throw new DllNotFoundException()));

        Assert.Contains("Skia, does not load", problem, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void A_channel_or_a_recording_is_reported_in_one_call()
    {
        using var folder = new TempFolder();
        ChannelData channel = OnePath.Simulate(ArrayGeometry.Line(8, 0.005), Band).Channel;
        Recording.Save(folder["a.h5"], channel);
        using var recording = Recording.Open(folder["a.h5"]);

        Assert.Empty(Report.Write(folder["channel.html"], channel, Line().Estimate));
        Assert.Empty(Report.Write(folder["recording.html"], recording));

        Assert.Equal(7, FigureName().Count(File.ReadAllText(folder["channel.html"])));
        Assert.Equal(5, FigureName().Count(File.ReadAllText(folder["recording.html"])));
        Assert.Throws<InputException>(() => Report.Write(folder["other.html"], channel, Paper().Estimate));
    }

    [Fact]
    public void An_overview_needs_no_sweeps()
    {
        ReportSection section = Paper();

        Assert.Contains("blocked at 75-80", Report.DrawOverview(section.Header, section.Estimate!), StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => Report.DrawOverview(section.Header, section.Estimate! with { Paths = [] }));
    }

    private static ReportSection Line() => Section(ArrayGeometry.Line(8, 0.005), Band, OnePath);

    private static (string Html, IReadOnlyList<string> Problems) Write(params ReportSection[] sections)
    {
        using var html = new StringWriter();
        IReadOnlyList<string> problems = Report.Write(html, "title", sections);
        return (html.ToString(), problems);
    }

    [GeneratedRegex("<figure data-name=\"[a-z]+-([^\"]+)\"")]
    private static partial Regex FigureName();

    [GeneratedRegex("base64,[^\")]+")]
    private static partial Regex Embedded();

    [GeneratedRegex(" id=\"[^\"]+\"")]
    private static partial Regex Identifier();
}
