using System.Runtime.CompilerServices;
using ElaaLab.Campaigns;
using ElaaLab.Recordings;

namespace ElaaLab.Analysis;

/// <summary>Gives each run its own <see cref="RunAnalysis"/>.</summary>
internal sealed class AnalysisObserver : IOutputWriter, IScanJudge
{
    private readonly ConditionalWeakTable<CampaignPlan, RunAnalysis> analyses = [];

    public bool WantsSweeps => false;

    public IEnumerable<string> Outputs(CampaignPlan plan) => Of(plan).Outputs;

    public long OutputBytes(CampaignPlan plan) => Of(plan).OutputBytes;

    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
    {
        Of(happening.Run.Plan).Observe(happening, cancellation);
        return Task.CompletedTask;
    }

    public ScanVerdict Judge(CampaignPlan plan, CampaignPoint point, RecordingContent sweeps, CancellationToken cancellation) =>
        Of(plan).Judge(point, sweeps, cancellation);

    public override string ToString() => "The analysis";

    private RunAnalysis Of(CampaignPlan plan) => analyses.GetValue(plan, _ => new(plan));
}
