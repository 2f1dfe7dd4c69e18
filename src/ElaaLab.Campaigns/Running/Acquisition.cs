using System.Collections.Concurrent;

namespace ElaaLab.Campaigns.Running;

/// <summary>Opens the devices, measures and saves each point that is not finished, and closes the devices.</summary>
internal sealed class Acquisition(CampaignRun run, RunFolder folder, RunMonitor monitor, (CampaignPoint Point, int[] Elements)? again)
{
    private readonly CampaignPlan plan = run.Plan;
    private readonly ConcurrentDictionary<string, bool> announced = new();
    private (CampaignPoint Point, int Sweeps)? flushed;
    private RecordingHeader? firstPoint;

    /// <summary>The sweeps in the recordings and journals that are in the folder now.</summary>
    public long CountSafeSweeps() => plan.Points.Sum(point => folder.HeaderOf(point) is not null
        ? (long)plan.SweepsPerPoint
        : Math.Min(PointStore.CountSweeps(folder.Journal(point)), flushed?.Point == point ? flushed.Value.Sweeps : int.MaxValue));

    public async Task RunAsync(CancellationToken cancellation)
    {
        if (again?.Point is { } redone && folder.IsFinished(redone) && File.Exists(folder.Recording(redone)))
        {
            PointStore.Reopen(folder.Recording(redone), folder.Reserve(redone.JournalName), plan);
        }

        HashSet<CampaignPoint> unfinished = [.. plan.Points.Where(point => !folder.IsFinished(point) || point == again?.Point)];
        firstPoint = plan.Points.Select(folder.HeaderOf).FirstOrDefault(header => header is not null);
        Announce(null, plan.Forecast.Warnings);
        await using var devices = new DeviceSession(plan, run.Control, Warn, folder.IsResumed);
        using var over = new CancellationTokenSource();
        Task watching = monitor.WarnOfStallsAsync(() => devices.Busy, over.Token);
        try
        {
            await (unfinished.Count > 0 ? OpenAsync(devices, cancellation) : Task.CompletedTask);
            foreach (CampaignPoint point in plan.Points)
            {
                if (unfinished.Remove(point))
                {
                    await MeasureAsync(point, devices, unfinished.Count, cancellation);
                }

                if (IsThere(point))
                {
                    monitor.Publish(new PointSaved(point, folder.Recording(point)));
                }
            }

            // A recording may also have gone while a later point was measured.
            plan.Points.ToList().ForEach(point => IsThere(point));
        }
        catch
        {
            monitor.Enter(RunState.Stopping);
            throw;
        }
        finally
        {
            await over.CancelAsync();
            await watching;
        }
    }

    private async Task OpenAsync(DeviceSession devices, CancellationToken cancellation)
    {
        monitor.Watch.Expect(TimeSpan.Zero);
        await devices.OpenAsync(cancellation);
        foreach (var (role, device) in devices.Header.Devices)
        {
            monitor.Log.LogInformation("The {Role} is {Identity}, set to {Settings}", role, device.Identity, device.Settings);
        }

        Announce(null, [.. devices.Header.WarningDetails, .. plan.Calibration?.Check(devices.Header) ?? []]);
    }

    private void Warn(MeasurementWarning warning)
    {
        announced[warning.Text] = true;
        monitor.Warn(monitor.Status.Point, warning);
    }

    /// <summary>Warns of whatever the operator has not been told yet.</summary>
    private void Announce(CampaignPoint? point, params IEnumerable<MeasurementWarning> warnings) =>
        monitor.Warn(point, warnings.Where(warning => announced.TryAdd(warning.Text, true)));

    private bool IsThere(CampaignPoint point)
    {
        bool there = File.Exists(folder.Recording(point));
        string text = $"{folder.Recording(point)} was finished, and is no longer there. It is left out, and not measured again. "
            + $"To measure it anew, add --again {new ElementRange(1, plan.Bench.Array.Count)} --point \"{point.Name}\".";
        Announce(point, there ? [] : [Warnings.Now(WarningCodes.FileMissing, text)]);
        return there;
    }

    private async Task MeasureAsync(CampaignPoint point, DeviceSession devices, int laterPoints, CancellationToken cancellation)
    {
        if (folder.Wrote(point.JournalName) && !folder.Wrote(point.RecordingName) && !File.Exists(folder.Journal(point)))
        {
            monitor.Warn(point, Warnings.Now(
                WarningCodes.FileMissing, $"{folder.Journal(point)} is no longer there, so the point is measured from its start."));
        }

        monitor.Watch.Expect(TimeSpan.Zero);
        RecordingHeader header = devices.Header with
        {
            Name = point.Name,
            Truth = await devices.TruthAtAsync(point.Index, cancellation),
            Provenance = folder.Marked(devices.Header.Provenance),
        };
        monitor.Watch.Rest();
        bool resumed = File.Exists(folder.Journal(point));
        using (Journal journal = PointStore.OpenJournal(folder.Reserve(point.JournalName), header, plan))
        {
            try
            {
                monitor.Begin(point, plan.Points.Count - laterPoints - 1, journal.Count);
                Begin(point, journal, header, resumed);
                await ScanAsync(point, journal, devices, cancellation);
                if (laterPoints == 0)
                {
                    monitor.Complete();
                    await devices.DisposeAsync();
                }

                Recording.Save(folder.Reserve(point.RecordingName), PointStore.Calibrated(journal), overwrite: true, cancellation);
            }
            catch (IOException error) when (error is FileNotFoundException || !File.Exists(folder.Journal(point)))
            {
                // The open journal may be the last hold on these sweeps.
                await devices.DisposeAsync();
                string copy = Path.Join(Directory.CreateTempSubdirectory("elaalab-").FullName, point.JournalName);
                journal.CopyTo(copy);
                throw new IOException(
                    $"{folder.Journal(point)}, or its folder, was removed, renamed or replaced during the run. "
                    + $"A copy of its {journal.Count} sweeps is in {copy}, which 'elaalab recover' reads.", error);
            }
            finally
            {
                flushed = (point, journal.FlushedCount);
            }
        }

        folder.Tidy(point);
        monitor.Log.LogInformation("Saved {Recording}", folder.Recording(point));
    }

    private void Begin(CampaignPoint point, Journal journal, RecordingHeader bench, bool resumed)
    {
        monitor.Log.LogInformation(
            "Point {Point}: {Count} of {Total} sweeps are in the journal", point.Name, journal.Count, plan.SweepsPerPoint);
        if (resumed)
        {
            journal.MarkResumed();
            monitor.Warn(point, journal.Losses);
        }

        // Points are compared with each other as much as a point's sweeps are.
        MeasurementWarning[] changes =
            [.. DeviceChanges.Between(journal.Header, bench), .. DeviceChanges.Between(firstPoint ??= journal.Header, bench)];
        Array.ForEach(changes, journal.AddWarning);
        Announce(point, changes);
        if (again is var (at, elements) && at == point && journal.Count > 0)
        {
            journal.MarkDueAgain(elements);
        }

        monitor.Publish(new PointStarted(point, journal.Header, journal.Count, () => PointStore.Calibrated(journal)));
    }

    private async Task ScanAsync(CampaignPoint point, Journal journal, DeviceSession devices, CancellationToken cancellation)
    {
        try
        {
            if (point.Prompt is { } instruction)
            {
                await run.Control.PromptAsync(instruction, cancellation);
            }

            await new PointScan(plan, point, journal, devices, run.Control, monitor).RunAsync(cancellation);
        }
        catch
        {
            // The devices begin to close before the disk is waited for.
            _ = devices.DisposeAsync().AsTask();
            throw;
        }
        finally
        {
            // A sweep that never reached the disk matters more than whatever else ended the scan.
            journal.Flush();
            monitor.Watch.Rest();
        }
    }
}
