using ElaaLab.Files;
using ElaaLab.Recordings;
using Microsoft.Extensions.Logging;

namespace ElaaLab.Campaigns;

/// <summary>
/// One run of a campaign into a folder, which it holds until it is disposed of. <see cref="CampaignHost"/> carries it out.
/// </summary>
internal sealed class CampaignRun : IDisposable
{
    private readonly RunMonitor monitor;
    private readonly Acquisition acquisition;
    private readonly bool nothingToResume;

    /// <summary>Checks the options and claims the folder. No device is touched yet.</summary>
    public CampaignRun(Campaign campaign, RunOptions options)
    {
        Campaign = campaign;
        Forecast = Forecast.Of(campaign, options.Folder);
        (CampaignPoint Point, int[] Elements)? again = options.Again.Count == 0
            ? null
            : (PointNamed(options.AgainAt), RunControl.Indices(options.Again, campaign.Bench.Array.Count));
        Folder = RunFolder.Claim(campaign, options);
        if (again is var (point, elements) && elements.Length < campaign.Bench.Array.Count
            && Folder.IsFinished(point) && !File.Exists(Folder.Recording(point)))
        {
            Folder.Dispose();
            throw new InputException(
                $"{Folder.Recording(point)} is no longer there, so part of it cannot be measured again. "
                + "Put it back, or give --again every element.");
        }

        nothingToResume = options.Resume && !Folder.IsResumed;
        Control = new(campaign.Bench.Array.Count, options.Unattended);
        monitor = new(campaign, Control, Forecast.Duration);
        acquisition = new(this, monitor, again);
    }

    public Campaign Campaign { get; }

    public Forecast Forecast { get; }

    public RunFolder Folder { get; }

    public RunControl Control { get; }

    /// <summary>Cheap to read, from any thread.</summary>
    public RunStatus Status => monitor.Status;

    /// <summary>The sweeps in the recordings and journals that are in the folder now.</summary>
    public long CountSafeSweeps() => acquisition.CountSafeSweeps();

    public void Subscribe(IRunObserver observer) => monitor.Subscribe(observer);

    public void Dispose()
    {
        Folder.Dispose();
        Control.Dispose();
    }

    /// <summary>
    /// Measures what is missing, then estimates and reports. Throws <see cref="OperationCanceledException"/> if it is stopped.
    /// </summary>
    internal async Task ExecuteAsync(ILogger log, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, Control.Stopping);
        monitor.Log = log;
        log.LogInformation("{Software} runs {Campaign} into {Folder}", Software.NameAndVersion, Campaign.Path, Folder.Path);
        try
        {
            string fresh = $"There is nothing to resume in {Folder.Path}, so a new run starts there.";
            monitor.Warn(null, nothingToResume ? [Warnings.Now(Warnings.NothingToResume, fresh), .. Forecast.Warnings] : Forecast.Warnings);
            await using var analysis = new SessionAnalysis(Campaign, Folder, monitor, stop.Token);
            await acquisition.RunAsync(analysis, stop.Token);
            monitor.Complete();
            await analysis.FinishAsync();
            Folder.MarkFinished();
            monitor.Enter(RunState.Done);
            log.LogInformation("Done");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested || Control.Stopping.IsCancellationRequested)
        {
            monitor.Enter(RunState.Stopped);
            log.LogWarning("Stopped after {Done} of {Total} sweeps", Status.Done, Status.Total);
            throw;
        }
        catch (Exception error)
        {
            monitor.Enter(RunState.Failed, error.Message);
            log.LogError(error, "Failed after {Done} of {Total} sweeps", Status.Done, Status.Total);

            // Every input was read before the run began, so a file that is missing now is no mistake of the user's.
            if (error is FileNotFoundException or DirectoryNotFoundException)
            {
                throw new IOException(error.Message, error);
            }

            throw;
        }
    }

    private CampaignPoint PointNamed(string? name)
    {
        string[] names = [.. Campaign.Points.Select(point => point.Name)];
        return (name is null ? Campaign.Points is [var only] ? only : null : Campaign.Points.FirstOrDefault(point => point.Name == name))
            ?? throw new InputException(name is null
                ? $"Say with --point where to measure again: {string.Join(", ", names)}."
                : $"{Campaign.Path} has no point '{name}'. {Names.Suggest(name, names)}");
    }
}
