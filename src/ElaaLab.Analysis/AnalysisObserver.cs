using System.Runtime.CompilerServices;
using ElaaLab.Campaigns;

namespace ElaaLab.Analysis;

/// <summary>Gives each run its own <see cref="RunAnalysis"/>.</summary>
internal sealed class AnalysisObserver : IOutputWriter
{
    private readonly ConditionalWeakTable<CampaignPlan, RunAnalysis> analyses = [];

    public bool WantsSweeps => false;

    public IEnumerable<string> Outputs(CampaignPlan plan) => Of(plan).Outputs;

    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
    {
        Of(happening.Run.Plan).Observe(happening, cancellation);
        return Task.CompletedTask;
    }

    public override string ToString() => "The analysis";

    private RunAnalysis Of(CampaignPlan plan) => analyses.GetValue(plan, _ => plan.At("estimate", () => new RunAnalysis(plan)));
}
