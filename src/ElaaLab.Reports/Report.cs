using ElaaLab.Files;

namespace ElaaLab.Reports;

/// <summary>Writes reports and their figures. A figure that cannot be drawn is left out, and returned as a sentence to warn with.</summary>
internal static class Report
{
    /// <summary>Writes one self-contained HTML file. Each section is finished with before the next is asked for.</summary>
    public static IReadOnlyList<string> Write(
        string path, string title, IEnumerable<ReportSection> sections, CancellationToken cancellation = default)
    {
        IReadOnlyList<string> problems = [];
        OutputFile.Write(path, temporary =>
        {
            using var writer = new StreamWriter(temporary);
            problems = Write(writer, title, sections, cancellation);
        });
        return problems;
    }

    public static IReadOnlyList<string> Write(
        TextWriter writer, string title, IEnumerable<ReportSection> sections, CancellationToken cancellation = default)
    {
        var page = new ReportPage(writer, title, cancellation);
        page.Begin();
        foreach (ReportSection section in sections)
        {
            page.Add(section);
        }

        page.End();
        return page.Problems;
    }

    /// <summary>Writes each figure as <c>SECTION-FIGURE.png</c> or <c>.svg</c> in a folder.</summary>
    /// <exception cref="InputException">One of the files exists, and <paramref name="force"/> is not set.</exception>
    public static IReadOnlyList<string> WriteFigures(
        string folder, ReportSection section, FigureFormat format, bool force = false, CancellationToken cancellation = default)
    {
        string stem = string.Concat(section.Name.Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' ? c : '_'));
        string PathOf(FigurePlan plan) => Path.Join(folder, $"{stem}-{plan.Name}.{(format == FigureFormat.Svg ? "svg" : "png")}");

        var figures = new SectionFigures(section, cancellation);
        List<FigurePlan> plans = section.Paths.Count > 0 ? [new("overview", "Overview", "", figures.Overview)] : [];
        List<string> problems = FigurePlan.TryEach(figures.OfEstimate().Concat(figures.OfSweeps()), section.Name, plans.Add, cancellation);
        plans.ForEach(plan => OutputFile.RefuseToOverwrite(PathOf(plan), force));
        return [.. problems, .. plans.Select(plan =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Figure.TrySave(PathOf(plan), plan.Draw);
        }).OfType<string>()];
    }
}
