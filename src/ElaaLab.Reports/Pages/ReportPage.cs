namespace ElaaLab.Reports.Pages;

/// <summary>A page with a section for each recording. Only one section is in memory at a time.</summary>
internal sealed class ReportPage(TextWriter writer, CancellationToken cancellation)
{
    /// <summary>
    /// Figures of sweeps take most of a section's time and size, so only the first recordings have them: fewer in one file, so that it
    /// can still be mailed.
    /// </summary>
    private const int MostFullSections = 20, MostFullPages = 200;

    private readonly HtmlDocument page = new(writer, cancellation);

    /// <summary>Writes a whole report, and returns a sentence for each figure that could not be drawn.</summary>
    public IReadOnlyList<string> Write(string title, IEnumerable<ReportSection> sections)
    {
        page.Begin(title);
        List<Markup> contents = [];
        foreach (ReportSection section in sections)
        {
            int number = contents.Count + 1;
            var tables = new SectionTables(section);
            contents.Add($"""
                <tr><th><a href="#section{number}">{section.Name}</a></th><td>{PathText.Fixed(section.Estimate?.Paths.Count, 0)}</td>
                <td>{tables.Explained}</td><td>{section.Warnings.Count}</td></tr>
                """);
            Add(section, number, MostFullSections, withHeading: number > 1 || section.Name != title);
        }

        // The contents are known only now. The style sheet moves them to the top.
        if (contents.Count > 1)
        {
            page.Emit($"""
                <nav><table class="numbers"><thead><tr><th>Recording</th><td>Paths</td><td>Explained</td><td>Warnings</td></tr></thead>
                <tbody>{contents}</tbody></table></nav>
                """);
        }

        return page.End();
    }

    /// <summary>Writes the page of one recording, which has this number in the overview at this address.</summary>
    public IReadOnlyList<string> Write(ReportSection section, int number, string overview)
    {
        page.Begin(section.Name, overview);
        Add(section, number, MostFullPages, withHeading: false);
        return page.End();
    }

    private void Add(ReportSection section, int number, int mostFull, bool withHeading)
    {
        cancellation.ThrowIfCancellationRequested();
        var (tables, plans) = (new SectionTables(section), new SectionFigures(section, cancellation));
        Markup heading = withHeading ? Markup.Of($"<h2>{section.Name}</h2>") : Markup.Empty;
        page.Emit($"<section id=\"section{number}\">{heading}{tables.Facts()}{tables.Warnings()}");
        page.Emit($"{UserNotes.Of(section.Header).ToMarkup()}{tables.Paths()}{RoomTables.Of(section.Estimate)}");
        page.AddFigures(section.Name, plans.OfEstimate());
        if (number <= mostFull)
        {
            page.AddFigures(section.Name, plans.OfSweeps());
        }
        else
        {
            if (section.Statistics is { } known)
            {
                page.Emit($"<h3>Channel statistics</h3>{StatisticsTable.Of(known, section)}");
            }

            page.Emit($"""
                <p class="note">Only the first {mostFull} recordings of a report have figures of their sweeps.
                For this one, use <code>elaalab estimate RECORDING.h5 --report NAME.html</code>.</p>
                """);
        }

        page.Emit($"{tables.Calibration()}{tables.Provenance()}</section>");
    }
}
