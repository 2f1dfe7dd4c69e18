using ElaaLab.Campaigns;
using ElaaLab.Files;
using ElaaLab.Recordings;
using ElaaLab.Reports;

namespace ElaaLab.Analysis;

/// <summary>
/// Writes the report of one run: for a few points one file at the end, and for more a page as each is saved and an overview at the end.
/// </summary>
internal sealed class RunReport(CampaignPlan plan)
{
    private const string Name = "report.html";

    private readonly OrderedDictionary<PointSaved, EstimateMade?> waiting = [];
    private PagedReport? pages;

    /// <summary>The names of the files that it will write.</summary>
    public IEnumerable<string> Outputs => [.. IsPaged ? plan.Points.Select(PageName) : [], Name];

    private bool IsPaged => plan.Points.Count > PagedReport.MostInOneFile;

    /// <summary>Takes a saved point, with its final estimate if it has one.</summary>
    public void Add(PointSaved point, EstimateMade? made, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!IsPaged)
        {
            waiting[point] = made;
        }
        else if (File.Exists(point.Path))
        {
            Write(point.Run, PageName(point.Point), path =>
            {
                using var recording = Recording.Open(point.Path);
                pages ??= new(Path.Join(point.Run.Folder, Name), "point");
                return pages.Add(path, Section(point, recording, made), ContentKey(point, made), cancellation);
            });
        }
    }

    /// <summary>Writes <c>report.html</c>, once every point has been added.</summary>
    public void Finish(CampaignRun run, CancellationToken cancellation)
    {
        if (pages is not null || waiting.Count > 0)
        {
            Write(run, Name, path => pages?.Write(plan.Name, cancellation) ?? Report.Write(path, plan.Name, Sections(), cancellation));
        }
    }

    private static string PageName(CampaignPoint point) => $"{point.FileName}.{Name}";

    private static void Write(CampaignRun run, string name, Func<string, IReadOnlyList<string>> write) => run.WriteOutput(name, path =>
    {
        foreach (string problem in write(path))
        {
            run.Warn(null, new(WarningCodes.Analysis, problem));
        }
    });

    /// <summary>Stays the same, so that a resumed run keeps the point's page, unless its recording or its estimate has changed.</summary>
    private static string ContentKey(PointSaved point, EstimateMade? made)
    {
        var (length, written) = InputFile.Stamp(point.Path);
        return $"{length} {written.Ticks} {(made is null ? "" : EstimateJson.Line("", made.Estimate with { Elapsed = default }))}";
    }

    private static ReportSection Section(PointSaved point, Recording recording, EstimateMade? made) =>
        new(point.Point.Name, recording.Content.Excerpt(), made?.Estimate) { Statistics = made?.Statistics };

    private IEnumerable<ReportSection> Sections()
    {
        foreach (var (point, made) in waiting.Where(entry => File.Exists(entry.Key.Path)))
        {
            using var recording = Recording.Open(point.Path);
            yield return Section(point, recording, made);
        }
    }
}
