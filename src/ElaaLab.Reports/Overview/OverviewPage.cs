using System.Globalization;
using static ElaaLab.Files.Wording;
using static ElaaLab.Reports.Pages.PathText;

namespace ElaaLab.Reports.Overview;

/// <summary>The first page of a report on many recordings: their warnings, positions and trends, and a table that links to each.</summary>
/// <param name="noun">What each recording is called.</param>
internal sealed class OverviewPage(string noun)
{
    /// <summary>More rows than this are folded away in tables of this length.</summary>
    private const int MostInTable = 100;

    private readonly List<OverviewRow> rows = [];
    private readonly OverviewWarnings warnings = new(noun);
    private ArrayGeometry? firstArray;
    private UserNotes? notes;

    public int Rows => rows.Count;

    private string Noun => char.ToUpperInvariant(noun[0]) + noun[1..];

    public static Markup LinkTo(OverviewRow row) => $"<a href=\"{row.Link}\">{row.Name}</a>";

    public void Add(ReportSection section, string link)
    {
        rows.Add(new(section, rows.Count + 1, link));
        warnings.Add(rows[^1], section.Warnings);
        firstArray ??= section.Header.Geometry;
        notes = notes?.SharedWith(UserNotes.Of(section.Header)) ?? UserNotes.Of(section.Header);
    }

    public IReadOnlyList<string> Write(HtmlDocument page, string title)
    {
        page.Begin(title);
        page.Emit($"<section>{SectionTables.FactList(Facts())}<a href=\"#each\">Go to the table of {noun}s</a>");
        page.Emit($"{warnings.List(rows.Count)}{notes?.ToMarkup() ?? Markup.Empty}");
        page.AddFigures(title, Figures());
        page.Emit($"</section><section id=\"each\"><h2>Each {noun}</h2>");
        Column[] columns = [.. Columns().Where(column => rows.Any(row => column.Cell(row) != Unknown))];
        foreach (OverviewRow[] part in rows.Chunk(MostInTable))
        {
            Markup table = Table(part, columns);
            string range = $"{part[0].Number} to {part[^1].Number}: {part[0].Name} to {part[^1].Name}";
            page.Emit(rows.Count > MostInTable ? Markup.Of($"<details><summary>{range}</summary>{table}</details>") : table);
        }

        page.Emit($"</section>");
        return page.End();
    }

    private static string Clock(DateTime? time) => time?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) ?? Unknown;

    private static IEnumerable<Column> Columns() =>
    [
        new("Begun (UTC)", row => Clock(row.Time)),
        new("Paths", row => Fixed(row.Paths, 0)),
        new("User's x, y, z (m)", row => Point(row.User)),
        new("Position σ", row => Metres(row.UserSigma)),
        new("Explained (%)", row => Fixed(100 * row.Explained, 1)),
        new("Path loss (dB)", row => Fixed(row.Statistics.PathLoss, 1)),
        new("Delay spread (ns)", row => Fixed(1e9 * row.Statistics.DelaySpread, 2)),
        new("Warnings", row => Fixed(row.Warnings, 0)),
    ];

    private Markup Table(OverviewRow[] part, Column[] columns)
    {
        Markup Row(OverviewRow row) => $"""
            <tr id="row{row.Number}"><th class="note">{row.Number}</th><td class="text">{LinkTo(row)}</td>
            {columns.Select(column => Markup.Of($"<td>{column.Cell(row)}</td>"))}</tr>
            """;
        return $"""
            <div class="scroll"><table class="numbers"><thead><tr><th>No.</th><td class="text">{Noun}</td>
            {columns.Select(column => Markup.Of($"<td>{column.Name}</td>"))}</tr></thead><tbody>{part.Select(Row)}</tbody></table></div>
            """;
    }

    private IEnumerable<(string Value, string Meaning)> Facts()
    {
        yield return (Count(rows.Count, noun), "each with a page of its own");
        if (rows.Min(row => row.Time) is { } first && rows.Max(row => row.Time) is { } last)
        {
            yield return (Duration(last - first), $"from the first, on {Clock(first)} UTC, to the last");
        }

        if (rows.Any(row => row.Paths is not null))
        {
            yield return ($"{rows.Count(row => row.User is not null)} of {rows.Count}", "give the user's position");
        }

        yield return ($"{rows.Count(row => row.Warnings > 0)} of {rows.Count}", "have warnings");
    }

    private IEnumerable<FigurePlan> Figures()
    {
        if (rows.Any(row => row.User is not null))
        {
            var positions = new PositionsFigure(rows, firstArray!, noun);
            yield return new("positions", "The user's positions", positions.Caption, positions.Draw);
        }

        if (rows.Count > 0)
        {
            var trends = new TrendFigure(rows, Noun);
            yield return new("trends", "Trends", TrendFigure.Caption, trends.Draw);
        }
    }

    private sealed record Column(string Name, Func<OverviewRow, string> Cell);
}
