using System.Text.RegularExpressions;
using ElaaLab.Files;

namespace ElaaLab.Reports.Pages;

/// <summary>Writes the HTML of a report as it goes, so that only one section is in memory.</summary>
internal sealed partial class ReportPage(TextWriter writer, string title, CancellationToken cancellation)
{
    /// <summary>
    /// Figures of sweeps take about a megabyte a section. Later sections go without, so that a report can still be mailed.
    /// </summary>
    private const int MostFullSections = 20;

    private readonly List<Markup> contents = [];
    private readonly List<string> problems = [];
    private int figures;

    /// <summary>The style that reports and the live page share.</summary>
    public static string Css =>
        Figure.FontCss + Asset("report.css")
        + string.Concat(FigurePalette.SeriesHex.Select((colour, index) => $".path{index}{{background:{colour}}}"));

    /// <summary>Writes the whole page, and returns a sentence for each figure that could not be drawn.</summary>
    public IReadOnlyList<string> Write(IEnumerable<ReportSection> sections)
    {
        string now = FormattableString.Invariant($"{DateTime.UtcNow:yyyy-MM-dd 'at' HH:mm}");
        Emit($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title><link rel="icon" href="data:,"><style id="style">{Markup.Trusted(Css)}</style></head>
            <body><main><header><p class="brand">ElaaLab report</p><h1>{title}</h1>
            <p class="note">Written on {now} UTC by {Software.NameAndVersion}</p></header>
            """);
        foreach (ReportSection section in sections)
        {
            Add(section);
        }

        End();
        return problems;
    }

    private void Add(ReportSection section)
    {
        cancellation.ThrowIfCancellationRequested();
        var tables = new SectionTables(section);
        int number = contents.Count + 1;
        contents.Add($"""
            <tr><th><a href="#section{number}">{section.Name}</a></th><td>{PathText.Fixed(section.Estimate?.Paths.Count, 0)}</td>
            <td>{tables.Explained}</td><td>{tables.AllWarnings.Count}</td></tr>
            """);
        Markup heading = number == 1 && section.Name == title ? Markup.Empty : Markup.Of($"<h2>{section.Name}</h2>");
        Emit($"<section id=\"section{number}\">{heading}{tables.Facts()}{tables.Warnings()}");
        Emit($"{tables.Paths()}{RoomTables.Of(section.Estimate)}");
        var plans = new SectionFigures(section, cancellation);
        AddFigures(section, plans.OfEstimate());
        if (number <= MostFullSections)
        {
            AddFigures(section, plans.OfSweeps());
        }
        else
        {
            Emit($"<p class=\"note\">Only the first {MostFullSections} recordings of a report have figures of their sweeps.</p>");
        }

        Emit($"{tables.Calibration()}{tables.Provenance()}</section>");
    }

    /// <summary>The contents are known only now. The style sheet moves them to the top.</summary>
    private void End()
    {
        if (contents.Count > 1)
        {
            Emit($"""
                <nav><table class="numbers"><thead><tr><th>Recording</th><td>Paths</td><td>Explained</td><td>Warnings</td></tr></thead>
                <tbody>{contents}</tbody></table></nav>
                """);
        }

        Emit($"</main><script>{Markup.Trusted(Asset("report.js"))}</script></body></html>");
    }

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private void AddFigures(ReportSection section, IEnumerable<FigurePlan> plans)
    {
        foreach (string problem in FigurePlan.TryEach(plans, section.Name, plan => Emit(FigureMarkup(section, plan)), cancellation))
        {
            problems.Add(problem);
            Emit($"<p class=\"warnings\">{problem}</p>");
        }
    }

    private Markup FigureMarkup(ReportSection section, FigurePlan plan)
    {
        using Figure figure = plan.Draw();

        // Every SVG numbers its clips and images from the start, and in one page the names must differ.
        string svg = NameOrReference().Replace(figure.ToSvg(withFont: false), $"$0f{++figures}-");
        return $"""
            <figure data-name="{section.Name}-{plan.Name}"><h3>{plan.Title}</h3>{plan.Table}
            <div role="img" aria-label="{plan.Title}">{Markup.Trusted(svg)}</div><figcaption>{plan.Caption}</figcaption></figure>
            """;
    }

    private void Emit(Markup markup) => writer.WriteLine(markup.ToString());

    [GeneratedRegex(""" id="|url\(#|href="#""")]
    private static partial Regex NameOrReference();
}
