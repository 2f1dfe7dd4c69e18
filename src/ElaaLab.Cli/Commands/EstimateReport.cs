using ElaaLab.Estimation;
using ElaaLab.Reports;

namespace ElaaLab.Cli.Commands;

/// <summary>The report of <c>estimate --report F.html</c>: one file, or for many recordings an overview and the folder F-pages.</summary>
internal sealed class EstimateReport
{
    private const int LongestName = 60;

    private readonly string path, folder;
    private readonly bool force;
    private readonly IReadOnlyList<string> inputs;
    private readonly PagedReport? pages;
    private readonly List<(string Path, string Name, ChannelEstimate Estimate, ChannelStatistics? Statistics)> waiting = [];
    private readonly HashSet<string> written = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Checks, before any work, that the report's files may be written.</summary>
    public EstimateReport(string path, IReadOnlyList<string> inputs, bool force)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM"))
        {
            throw new InputException($"{path}: a report is a web page, so its name ends in .html. For PNG or SVG, use --figures.");
        }

        OutputFile.RefuseToOverwrite(path, force);
        (this.path, this.inputs, this.force, folder) = (path, inputs, force, Path.ChangeExtension(path, null) + "-pages");
        pages = inputs.Count > PagedReport.MostInOneFile ? new(path) : null;
        foreach (string page in pages is null ? [] : Enumerable.Range(0, inputs.Count).Select(PagePath))
        {
            if ((File.Exists(folder) ? folder : Path.Exists(page) && !PagedReport.IsPage(page) ? page : null) is { } foreign)
            {
                throw new InputException($"{foreign} exists, and no report wrote it. Move it away, or give the report another name.");
            }

            OutputFile.RefuseToOverwrite(page, force);
        }
    }

    /// <summary>Takes the input with this index, which is open now.</summary>
    public void Add(int index, ReportSection section, ChannelEstimate estimate, CancellationToken cancellation)
    {
        if (pages is null)
        {
            waiting.Add((inputs[index], section.Name, estimate, section.Statistics));
            return;
        }

        Messages.Warn(pages.Add(PagePath(index), section, cancellation: cancellation));
        written.Add(Path.GetFileName(PagePath(index)));
    }

    /// <summary>Writes the report, if any input could be estimated, and deletes the other pages of one that it replaces.</summary>
    public void Finish(CancellationToken cancellation)
    {
        int count = waiting.Count + written.Count;
        if (count == 0)
        {
            return;
        }

        string title = waiting is [var only] ? Path.GetFileName(only.Path) : Wording.Count(count, "recording");
        Messages.Warn(pages?.Write(title, cancellation) ?? Report.Write(path, title, Sections(), cancellation));
        if (force && Directory.Exists(folder))
        {
            Directory.GetFiles(folder, "*.html").Where(page => !written.Contains(Path.GetFileName(page)) && PagedReport.IsPage(page))
                .ToList().ForEach(PatientFiles.Delete);
        }
    }

    /// <summary>The number keeps apart inputs of the same name.</summary>
    private string PagePath(int index)
    {
        var name = Path.GetFileNameWithoutExtension(inputs[index]).Take(LongestName)
            .Select(c => char.IsLetterOrDigit(c) || c == '-' ? c : '_');
        string number = $"{index + 1}".PadLeft($"{inputs.Count}".Length, '0');
        return Path.Join(folder, $"{number}-{string.Concat(name)}.html");
    }

    private IEnumerable<ReportSection> Sections()
    {
        foreach (var (file, name, estimate, statistics) in waiting)
        {
            using var data = MeasuredData.Open(file);
            yield return new(name, data.Content, estimate) { Statistics = statistics };
        }
    }
}
