using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ElaaLab.Campaigns;

/// <summary>
/// Runs campaigns with the host's plugins and observers. Get it from the host's services. When the host stops or is disposed of,
/// every run and every <see cref="DeviceSession"/> stops.
/// </summary>
public sealed class CampaignRunner : IDisposable
{
    private readonly PluginCatalog plugins;
    private readonly ILogger log;
    private readonly CancellationTokenSource ending;
    private readonly ConcurrentDictionary<Task, DeviceSession?> busy = new();

    /// <summary>They are made at first use, so that an observer may ask for the runner or the queue.</summary>
    private readonly Lazy<IRunObserver[]> observers;

    internal CampaignRunner(IServiceProvider host)
    {
        (plugins, log) = (host.GetRequiredService<PluginCatalog>(), host.GetRequiredService<RunLog>().CreateLogger<CampaignRunner>());
        observers = new(() => [.. host.GetServices<IRunObserver>()]);
        CancellationToken hostStopping = host.GetService<IHostApplicationLifetime>()?.ApplicationStopping ?? default;
        ending = CancellationTokenSource.CreateLinkedTokenSource(hostStopping);
    }

    /// <summary>The run that was started last, whether or not it is over.</summary>
    public CampaignRun? Latest { get; private set; }

    internal bool IsHostStopping => ending.IsCancellationRequested;

    /// <summary>Is told of each run before it starts.</summary>
    internal Action<CampaignRun>? Starting { get; set; }

    private IScanJudge? Judge => observers.Value.OfType<IScanJudge>().LastOrDefault();

    /// <summary>Checks a campaign without touching a device, and with a <paramref name="folder"/> also the space on its disk.</summary>
    /// <exception cref="InputException">The campaign has a mistake, or names a file or a plugin that is not there.</exception>
    public CampaignPlan Plan(Campaign campaign, string? folder = null) => Check(campaign, folder).Plan;

    /// <summary>Measures a campaign into a folder. However it ends, every completed sweep is kept, and it can be resumed.</summary>
    /// <exception cref="InputException">The campaign or the options have a mistake, or the folder is taken.</exception>
    /// <exception cref="DeviceException">A device failed.</exception>
    /// <exception cref="IOException">A file could not be written.</exception>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public async Task<RunResult> RunAsync(
        Campaign campaign, string folder, RunOptions? options = null, CancellationToken cancellation = default) =>
        await Start(campaign, folder, options, cancellation).Completion;

    /// <summary>As <see cref="RunAsync"/>, but returns the run once it has its folder, to be watched and steered.</summary>
    /// <exception cref="InputException">The campaign or the options have a mistake, or the folder is taken.</exception>
    public CampaignRun Start(Campaign campaign, string folder, RunOptions? options = null, CancellationToken cancellation = default)
    {
        var (plan, outputs) = Check(campaign, folder, options?.Resume == true ? RunManifest.Read(folder) : null);
        cancellation.ThrowIfCancellationRequested();
        ending.Token.ThrowIfCancellationRequested();
        var run = Latest = new CampaignRun(plan, folder, options ?? new(), outputs, Judge, log);
        Starting?.Invoke(run);
        Track(run.Completion, session: null);
        run.Start(observers.Value, cancellation, ending.Token);
        return run;
    }

    /// <summary>Opens a campaign's devices without a run, as for a guided calibration. Its own calibration need not exist yet.</summary>
    /// <param name="campaign">Names the devices.</param>
    /// <param name="person">Carries out their instructions.</param>
    /// <param name="resumed">Whether this goes on from work that was cut off, which may have left a stage anywhere.</param>
    /// <param name="warn">Hears of faults and warnings, which are also logged.</param>
    /// <param name="cancellation">Gives up opening them.</param>
    /// <exception cref="InputException">The campaign has a mistake.</exception>
    /// <exception cref="DeviceException">A device cannot be reached, or refuses its settings.</exception>
    public async Task<DeviceSession> OpenDevicesAsync(
        Campaign campaign, IOperator person, bool resumed = false, Action<MeasurementWarning>? warn = null,
        CancellationToken cancellation = default)
    {
        void Warn(MeasurementWarning warning)
        {
            log.LogWarning("{Warning}", warning.ToString());
            warn?.Invoke(warning);
        }

        var session = new DeviceSession(new(campaign, plugins, calibrated: false), person, Warn, resumed, ending.Token);
        Track(session.Closed, session);
        try
        {
            await session.OpenAsync(cancellation);
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    /// <summary>Stops whatever is under way, and waits until its devices are closed. The host does this.</summary>
    public void Dispose()
    {
        ending.Cancel();
        Task.WaitAny(Task.WhenAll(busy.Select(work => work.Value?.DisposeAsync().AsTask() ?? work.Key)));
    }

    /// <summary>Waits until no device is in use. False if any was, other than by a run that is now done.</summary>
    internal async Task<bool> WaitForBenchAsync(CancellationToken cancellation)
    {
        bool allDone = true;
        while (busy.FirstOrDefault(work => !work.Key.IsCompleted) is ({ } work, var session))
        {
            await Task.WhenAny(work).WaitAsync(cancellation);
            allDone &= session is null && work.IsCompletedSuccessfully;
        }

        return allDone;
    }

    private void Track(Task work, DeviceSession? session)
    {
        busy[work] = session;
        _ = work.ContinueWith(over => busy.TryRemove(over, out _), TaskScheduler.Default);
    }

    private (CampaignPlan Plan, string[] Outputs) Check(Campaign campaign, string? folder, RunManifest? resumed = null)
    {
        var plan = new CampaignPlan(campaign, plugins, resumed);
        plan.At("until", () => campaign.Until is null || Judge is not null
            ? true
            : throw new InputException("'until' needs an estimate, and this host makes none. Call AddAnalysis()."));
        IOutputWriter[] writers = [.. observers.Value.OfType<IOutputWriter>()];
        string[] outputs = [.. writers.SelectMany(writer => writer.Outputs(plan))];
        plan.Forecast = plan.Forecast.WithOutputs(writers.Sum(writer => writer.OutputBytes(plan)), folder);
        return (plan, outputs);
    }
}
