using System.Collections.Concurrent;
using System.Numerics;
using ElaaLab.Plugins.Simulated;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns.Tests;

/// <summary>A folder and the simulated plugins, for running campaigns in this process.</summary>
internal sealed class Lab : IRunObserver, IDisposable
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

    public Lab(params Type[] more)
    {
        Type[] scripted = [typeof(ScriptedReceiverPlugin), typeof(ScriptedSelectorPlugin)];
        Type[] simulated = [typeof(SimulatedReceiverPlugin), typeof(SimulatedRailPlugin), typeof(SimulatedSwitchPlugin)];
        foreach (Type plugin in more.Concat(simulated).Concat(scripted))
        {
            Plugins.Add(plugin);
        }
    }

    public TempFolder Folder { get; } = new();

    public PluginCatalog Plugins { get; } = new();

    public ConcurrentQueue<RunEvent> Events { get; } = new();

    /// <summary>Is called with each event, on the run's own thread.</summary>
    public Action<CampaignRun, RunEvent> During { get; set; } = (_, _) => { };

    public CampaignRun? Current { get; private set; }

    public Campaign Load(string yaml) => Campaign.Load(Folder.Write("campaign.yaml", yaml), Plugins);

    public async Task RunAsync(string yaml, string into = "out", Func<RunOptions, RunOptions>? options = null)
    {
        using var run = Current = new CampaignRun(Load(yaml), (options ?? (o => o))(new(Folder[into])));
        run.Subscribe(this);
        await CampaignHost.RunAsync(run, CancellationToken.None);
    }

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

    public void Notice(RunEvent happening)
    {
        Events.Enqueue(happening);
        During(Current!, happening);
    }

    public void Dispose() => Folder.Dispose();
}
