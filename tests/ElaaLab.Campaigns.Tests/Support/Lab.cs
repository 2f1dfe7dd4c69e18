using System.Collections.Concurrent;
using System.Numerics;
using ElaaLab.Plugins.Simulated;
using ElaaLab.Recordings;
using Microsoft.Extensions.DependencyInjection;

namespace ElaaLab.Campaigns.Tests.Support;

/// <summary>A folder and the simulated plugins, for running campaigns in this process.</summary>
internal sealed class Lab : IDisposable
{
    public const string Small = """
        name: small
        sweep: { start: 27 GHz, stop: 28 GHz, points: 101 }
        array: { elements: 12, spacing: 5 mm }
        snapshots: 2
        estimate: off
        selector: { plugin: simulated-rail }
        receiver:
          plugin: simulated
          scene: { user: { range: 2 m, angle: 20 deg, blocked: 4-6 }, scatterers: [{ range: 3 m, angle: -30 deg, gain: 0.5 }] }

        """;

    private readonly ServiceProvider host;

    public Lab(Action<ElaaLabBuilder>? addMore = null)
    {
        var services = new ServiceCollection();
        ElaaLabBuilder lab = services.AddElaaLab().AddPlugin<SimulatedReceiverPlugin>().AddPlugin<SimulatedRailPlugin>()
            .AddPlugin<SimulatedSwitchPlugin>().AddPlugin<ScriptedReceiverPlugin>().AddPlugin<ScriptedSelectorPlugin>();
        addMore?.Invoke(lab);
        host = services.BuildServiceProvider();
        Runner.Starting = run => (Current = run).Monitor.Published += happening =>
        {
            Events.Enqueue(happening);
            During(run, happening);
        };
    }

    public TempFolder Folder { get; } = new();

    public CampaignRunner Runner => host.GetRequiredService<CampaignRunner>();

    public ConcurrentQueue<RunEvent> Events { get; } = new();

    /// <summary>
    /// Is called with each event on the run's own thread, which no observer is, so that a test can act at an exact moment.
    /// </summary>
    public Action<CampaignRun, RunEvent> During { get; set; } = (_, _) => { };

    public CampaignRun? Current { get; private set; }

    public CampaignPlan Load(string yaml) => Runner.Plan(Campaign.Load(Folder.Write("campaign.yaml", yaml)));

    public async Task RunAsync(string yaml, string into = "out", Func<RunOptions, RunOptions>? options = null) => await Runner.RunAsync(
        Campaign.Load(Folder.Write("campaign.yaml", yaml)), Folder[into], (options ?? (o => o))(new() { Prompts = PromptHandling.Wait }));

    public Task ResumeAsync(string yaml, string into = "out") => RunAsync(yaml, into, options => options with { Resume = true });

    /// <summary>Stops the next run once it has stored this many sweeps.</summary>
    public void StopAfter(int sweeps) => During = (run, happening) =>
    {
        if (happening is SweepStored && --sweeps == 0)
        {
            run.Control.Stop();
        }
    };

    /// <summary>Runs until this many sweeps are stored, and stops.</summary>
    public async Task RunPartlyAsync(string yaml, int sweeps)
    {
        StopAfter(sweeps);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => ResumeAsync(yaml));
    }

    public IEnumerable<MeasurementWarning> Warnings(string code) =>
        Events.OfType<WarningRaised>().Select(raised => raised.Warning).Where(warning => warning.Code == code);

    public string[] FilesIn(string folder) => [.. Directory.GetFiles(Folder[folder]).Select(file => Path.GetFileName(file)).Order()];

    public RecordingHeader Header(string file)
    {
        using var data = MeasuredData.Open(Folder[file]);
        return data.Content.Header;
    }

    public Complex[] Samples(string file)
    {
        using var data = MeasuredData.Open(Folder[file]);
        return data.Content.ReadChannel().Samples.ToArray();
    }

    public void Dispose()
    {
        host.Dispose();
        Folder.Dispose();
    }
}
