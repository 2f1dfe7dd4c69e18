using ElaaLab.Files;
using ElaaLab.Priors;

namespace ElaaLab.Reports;

/// <summary>Writes reports and their figures. A figure that cannot be drawn is left out, and returned as a sentence to warn with.</summary>
public static class Report
{
    /// <summary>The CSS of a report, with its font, for a page that should look like one.</summary>
    public static string StyleSheet => HtmlDocument.Css;

    /// <summary>Writes or replaces one self-contained HTML file on a recording, with its estimate if there is one.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static IReadOnlyList<string> Write(
        string path, Recording recording, ChannelEstimate? estimate = null, CancellationToken cancellation = default) =>
        Write(path, new ReportSection(recording.Header.Name ?? NameOf(path), recording.Content, estimate), cancellation);

    /// <summary>Writes or replaces one self-contained HTML file on a channel, with its estimate if there is one.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static IReadOnlyList<string> Write(
        string path, ChannelData channel, ChannelEstimate? estimate = null, CancellationToken cancellation = default) =>
        Write(path, new ReportSection(NameOf(path), channel, estimate), cancellation);

    /// <summary>Writes or replaces one self-contained HTML file. Each section is finished with before the next is asked for.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static IReadOnlyList<string> Write(
        string path, string title, IEnumerable<ReportSection> sections, CancellationToken cancellation = default) =>
        HtmlDocument.Save(path, writer => Write(writer, title, sections, cancellation));

    /// <summary>Writes the same HTML to a writer.</summary>
    public static IReadOnlyList<string> Write(
        TextWriter writer, string title, IEnumerable<ReportSection> sections, CancellationToken cancellation = default) =>
        new ReportPage(writer, cancellation).Write(title, sections);

    /// <summary>Writes each figure as <c>SECTION-FIGURE.png</c> or <c>.svg</c> in a folder.</summary>
    /// <exception cref="InputException">One of the files exists, and <paramref name="overwrite"/> is not set.</exception>
    public static IReadOnlyList<string> WriteFigures(
        string folder, ReportSection section, FigureFormat format = FigureFormat.Png, bool overwrite = false,
        CancellationToken cancellation = default)
    {
        string stem = string.Concat(section.Name.Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' ? c : '_'));
        string PathOf(FigurePlan plan) => Path.Join(folder, $"{stem}-{plan.Name}.{(format == FigureFormat.Svg ? "svg" : "png")}");

        var figures = new SectionFigures(section, cancellation);
        List<FigurePlan> plans = section.Paths.Count > 0 ? [new("overview", "Overview", "", figures.Overview)] : [];
        List<string> problems = FigurePlan.TryEach(figures.OfEstimate().Concat(figures.OfSweeps()), section.Name, plans.Add, cancellation);
        plans.ForEach(plan => OutputFile.RefuseToOverwrite(PathOf(plan), overwrite));
        return [.. problems, .. plans.SelectMany(plan => Figure.TrySave(PathOf(plan), plan.Draw, cancellation))];
    }

    /// <summary>Writes or replaces the figure of a fitted prior's run lengths, as SVG if the name ends so and otherwise as PNG.</summary>
    public static IReadOnlyList<string> WritePriorFigure(string path, PriorFit fit) =>
        Figure.TrySave(path, () => RunLengthFigure.Draw(fit));

    /// <summary>The floor plan of an estimate beside its shadows, as SVG. It needs no sweeps, so a scan may still be going on.</summary>
    /// <exception cref="InvalidOperationException">It could not be drawn. The message says why, as a sentence.</exception>
    public static string DrawOverview(RecordingHeader header, ChannelEstimate estimate)
    {
        try
        {
            var unmeasured = new RecordingContent(header, (_, _, sweep) => sweep.Fill(double.NaN));
            using Figure figure = estimate.Paths.Count > 0
                ? new SectionFigures(new("The recording", unmeasured, estimate), CancellationToken.None).Overview()
                : throw new InvalidOperationException("the estimate has no paths.");
            return figure.ToSvg();
        }
        catch (Exception error)
        {
            throw new InvalidOperationException(Figure.DescribeFailure("The figure", error), error);
        }
    }

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path);

    private static IReadOnlyList<string> Write(string path, ReportSection only, CancellationToken cancellation) =>
        Write(path, only.Name, [only], cancellation);
}
