using System.Text.RegularExpressions;
using ElaaLab.Files;

namespace ElaaLab.Reports.Pages;

/// <summary>One self-contained HTML file of a report, written as it goes: its head, its figures and its end.</summary>
internal sealed partial class HtmlDocument(TextWriter writer, CancellationToken cancellation)
{
    private readonly List<string> problems = [];
    private int figures;

    /// <summary>The style that reports and the live page share.</summary>
    public static string Css { get; } =
        Figure.FontCss + Asset("report.css")
        + string.Concat(FigurePalette.SeriesHex.Select((colour, index) => $".numbers .path{index}{{background:{colour}}}"));

    /// <summary>Writes or replaces a file, unless it holds measurements.</summary>
    public static IReadOnlyList<string> Save(string path, Func<TextWriter, IReadOnlyList<string>> write)
    {
        if (File.Exists(path) && (Journal.IsJournal(path) || Hdf5.Hdf5File.IsHdf5(path)))
        {
            throw new InputException($"{path} holds measurements, and a report never replaces those. Choose another name.");
        }

        IReadOnlyList<string> problems = [];
        OutputFile.Write(path, temporary =>
        {
            using var writer = new StreamWriter(temporary);
            problems = write(writer);
        });
        return problems;
    }

    /// <summary>Begins the page. <paramref name="overview"/> is the address of the overview that it belongs to, if any.</summary>
    public void Begin(string title, string? overview = null)
    {
        string now = FormattableString.Invariant($"{DateTime.UtcNow:yyyy-MM-dd 'at' HH:mm}");
        Markup back = overview is null ? Markup.Empty : Markup.Of($" · <a href=\"{overview}\">Back to the overview</a>");
        Emit($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title><link rel="icon" href="data:,"><style id="style">{Markup.Trusted(Css)}</style></head>
            <body><main><header><p class="brand">ElaaLab report</p><h1>{title}</h1>
            <p class="note">Written on {now} UTC by {Software.NameAndVersion}{back}</p></header>
            """);
    }

    public void Emit(Markup markup) => writer.WriteLine(markup.ToString());

    /// <summary>Draws the figures of the section or report that is named <paramref name="owner"/>.</summary>
    public void AddFigures(string owner, IEnumerable<FigurePlan> plans)
    {
        foreach (string problem in FigurePlan.TryEach(plans, owner, plan => Emit(FigureMarkup(owner, plan)), cancellation))
        {
            problems.Add(problem);
            Emit($"<p class=\"warnings\">{problem}</p>");
        }
    }

    /// <summary>Ends the page, and returns a sentence for each figure that could not be drawn.</summary>
    public IReadOnlyList<string> End()
    {
        Emit($"</main><script>{Markup.Trusted(Asset("report.js"))}</script></body></html>");
        return problems;
    }

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(HtmlDocument).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private Markup FigureMarkup(string owner, FigurePlan plan)
    {
        using Figure figure = plan.Draw();

        // Every SVG numbers its clips and images from the start, and in one page the names must differ.
        string svg = NameOrReference().Replace(figure.ToSvg(withFont: false), $"$0f{++figures}-");
        return $"""
            <figure data-name="{owner}-{plan.Name}"><h3>{plan.Title}</h3>{plan.Table}
            <div role="img" aria-label="{plan.Title}">{Markup.Trusted(svg)}</div><figcaption>{plan.Caption}</figcaption></figure>
            """;
    }

    [GeneratedRegex(""" id="|url\(#|href="#""")]
    private static partial Regex NameOrReference();
}
