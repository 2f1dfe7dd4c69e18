using ElaaLab.Campaigns;
using ElaaLab.Estimation;
using ElaaLab.Recordings;
using ElaaLab.Reports;

namespace ElaaLab.Analysis;

/// <summary>Writes the report of one run.</summary>
internal sealed class RunReport(CampaignPlan plan)
{
    private const string Name = "report.html";

    private readonly OrderedDictionary<PointSaved, ChannelEstimate?> saved = [];

    /// <summary>The names of the files that it will write.</summary>
    public IEnumerable<string> Outputs { get; } = [Name];

    /// <summary>Takes a saved point, with its final estimate if it has one.</summary>
    public void Add(PointSaved point, EstimateMade? made, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        saved[point] = made?.Estimate;
    }

    /// <summary>Writes <c>report.html</c>, once every point has been added.</summary>
    public void Finish(CampaignRun run, CancellationToken cancellation)
    {
        if (saved.Count > 0)
        {
            run.WriteOutput(Name, path =>
            {
                foreach (string problem in Report.Write(path, plan.Name, Sections(), cancellation))
                {
                    run.Warn(null, new(WarningCodes.Analysis, problem));
                }
            });
        }
    }

    private IEnumerable<ReportSection> Sections()
    {
        foreach (var (point, estimate) in saved.Where(entry => File.Exists(entry.Key.Path)))
        {
            using var recording = Recording.Open(point.Path);
            yield return new(point.Point.Name, recording.Content.Excerpt(), estimate);
        }
    }
}
