using ElaaLab.Files;
using ElaaLab.Plugins;
using ElaaLab.Recordings;
using Microsoft.Extensions.Logging;

namespace ElaaLab.Campaigns;

/// <summary>
/// One run of a campaign into a folder, which it holds until it is disposed of. <see cref="CampaignHost"/> carries it out.
/// </summary>
internal sealed class CampaignRun : IDisposable
{
    private readonly RunMonitor monitor;
    private readonly DeviceContext context;
    private readonly (CampaignPoint Point, int[] Elements)? again;

    /// <summary>Checks the options and claims the folder. No device is touched yet.</summary>
    public CampaignRun(Campaign campaign, RunOptions options)
    {
        Campaign = campaign;
        Forecast = Forecast.Of(campaign, options.Folder);
        again = options.Again.Count == 0
            ? null
            : (PointNamed(options.AgainAt), RunControl.Indices(options.Again, campaign.Bench.Array.Count));
        Folder = RunFolder.Claim(campaign, options);
        Control = new(campaign.Bench.Array.Count, options.Unattended);
        monitor = new(campaign, Control, Forecast.Duration);
        context = new(campaign.Bench, Control) { Resumed = Folder.IsResumed, Warn = text => monitor.Warn(null, text) };
    }

    public Campaign Campaign { get; }

    public Forecast Forecast { get; }

    public RunFolder Folder { get; }

    public RunControl Control { get; }

    /// <summary>Cheap to read, from any thread.</summary>
    public RunStatus Status => monitor.Status;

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
        log.LogInformation("{Software} runs {Campaign} into {Folder}", RecordingFormat.Software, Campaign.Path, Folder.Path);
        try
        {
            monitor.WarnOfEach(null, Forecast.Warnings);
            await using var analysis = new SessionAnalysis(Campaign, Folder, monitor, stop.Token);
            await MeasureAsync(analysis, stop.Token);
            monitor.Complete();
            await analysis.FinishAsync();
            (RunManifest.Of(Campaign) with { Finished = true }).Write(Folder.Path);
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
            throw;
        }
    }

    private async Task MeasureAsync(SessionAnalysis analysis, CancellationToken cancellation)
    {
        if (again?.Point is { } redone && Folder.IsSaved(redone))
        {
            PointStore.Reopen(Folder.Recording(redone), Folder.Journal(redone), Campaign);
        }

        await using DeviceSession? devices = Campaign.Points.All(Folder.IsSaved)
            ? null
            : await DeviceSession.OpenAsync(Campaign, context, cancellation);
        foreach (var (role, device) in devices?.Header.Devices.AsEnumerable() ?? [])
        {
            monitor.Log.LogInformation("The {Role} is {Identity}, set to {Settings}", role, device.Identity, device.Settings);
            monitor.WarnOfEach(null, device.Warnings.Except(Forecast.Warnings));
        }

        foreach (CampaignPoint point in Campaign.Points)
        {
            if (!Folder.IsSaved(point))
            {
                await MeasurePointAsync(point, devices!, analysis, cancellation);
            }

            monitor.Publish(new PointSaved(point, Folder.Recording(point)));
            analysis.Enqueue(point);
        }
    }

    private async Task MeasurePointAsync(
        CampaignPoint point, DeviceSession devices, SessionAnalysis analysis, CancellationToken cancellation)
    {
        RecordingHeader header = devices.Header with { Name = point.Name, Truth = devices.Simulation?.TruthAt(point.Index) ?? [] };
        monitor.WarnOfEach(point, Campaign.Calibration?.Check(header).Except(Forecast.Warnings) ?? []);
        using (Journal journal = PointStore.OpenJournal(Folder.Journal(point), header, Campaign))
        {
            Begin(point, journal, header);
            if (point.Prompt is { } instruction)
            {
                await Control.PromptAsync(instruction, cancellation);
            }

            await using (analysis.Follow(point, journal))
            {
                await new PointScan(Campaign, point, journal, devices, Control, monitor).RunAsync(cancellation);
            }

            if (Campaign.Points.Skip(point.Index + 1).All(Folder.IsSaved))
            {
                await devices.DisposeAsync();
                monitor.Complete();
            }

            RecordingWriter.Write(Folder.Recording(point), PointStore.Calibrated(journal), cancellation);
        }

        File.Delete(Folder.Estimate(point));
        File.Delete(Folder.Journal(point));
        monitor.Log.LogInformation("Saved {Recording}", Folder.Recording(point));
    }

    private void Begin(CampaignPoint point, Journal journal, RecordingHeader bench)
    {
        monitor.Log.LogInformation(
            "Point {Point}: {Count} of {Total} sweeps are in the journal", point.Name, journal.Count, Campaign.SweepsPerPoint);
        if (journal.Count > 0)
        {
            string resumed = FormattableString.Invariant($"Resumed at {DateTimeOffset.UtcNow:u} with {journal.Count} sweeps.");
            journal.Add(new JournalNote(NoteKind.Event, resumed, []));
        }

        foreach (string change in PointStore.DeviceChanges(journal.Header, bench))
        {
            journal.Add(new JournalNote(NoteKind.Warning, change, []));
            monitor.Warn(point, change);
        }

        if (again is var (at, elements) && at == point)
        {
            journal.Add(JournalNote.MeasureAgain(elements));
        }

        monitor.Advance(point, journal.Count);
        monitor.Publish(new PointStarted(point, journal.Header, () => PointStore.Calibrated(journal)));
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
