using System.Runtime.CompilerServices;

namespace ElaaLab.Live.Watching;

/// <summary>Keeps a view of each run, for as long as anything else keeps the run.</summary>
internal sealed class RunViews : IRunObserver
{
    private readonly ConditionalWeakTable<CampaignRun, RunView> views = [];

    public RunView Of(CampaignRun run) => views.GetValue(run, _ => new(run));

    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
    {
        Of(happening.Run).Notice(happening);
        return Task.CompletedTask;
    }

    public override string ToString() => "The live page";
}
