using ElaaLab.Campaigns;

namespace ElaaLab.Analysis;

/// <summary>Adds the analysis to a host.</summary>
public static class AnalysisServices
{
    /// <summary>
    /// Has every run estimated as its campaign's <c>estimate</c> says. That publishes <see cref="EstimateMade"/>, and writes
    /// <c>POINT.json</c> for each point and then <c>report.html</c>. It also judges a campaign's <c>until</c>.
    /// </summary>
    public static ElaaLabBuilder AddAnalysis(this ElaaLabBuilder lab) => lab.AddObserver<AnalysisObserver>();
}
