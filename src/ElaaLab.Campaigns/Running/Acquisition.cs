using System.Collections.Concurrent;

namespace ElaaLab.Campaigns.Running;

/// <summary>Opens the devices, measures and saves each point that is not finished, and closes the devices.</summary>
/// <param name="run">The run.</param>
/// <param name="folder">Its folder.</param>
/// <param name="again">What <c>--again</c> asks for.</param>
/// <param name="judge">Ends points early, or null to measure every element, also of the points that were ended early before.</param>
internal sealed class Acquisition(CampaignRun run, RunFolder folder, (CampaignPoint Point, int[] Elements)? again, IScanJudge? judge)
{
    /// <summary>A transmitter's stage may have far to go, and a receiver much to set, before a point's first sweep.</summary>
    private static readonly TimeSpan TimeToPrepare = TimeSpan.FromMinutes(1);

    private readonly CampaignPlan plan = run.Plan;
    private readonly RunMonitor monitor = run.Monitor;
    private readonly ConcurrentDictionary<string, bool> announced = new();
    private readonly Dictionary<ReceiverSetup, RecordingHeader> firstPoints = [];
    private (CampaignPoint Point, int Sweeps)? flushed;
    private ReceiverSetup? opened;

    /// <summary>The sweeps in the recordings and journals that are in the folder now.</summary>
    public long CountSafeSweeps() => plan.Points.Sum(point => (long)Math.Max(
        folder.HeaderOf(point) is null ? 0 : PointStore.CountRecorded(folder.Recording(point)),
        Math.Min(PointStore.CountSweeps(folder.Journal(point)), flushed?.Point == point ? flushed.Value.Sweeps : int.MaxValue)));

    public async Task RunAsync(Hooks hooks, CancellationToken cancellation)
    {
        if (again?.Point is { } redone)
        {
            Reopen(plan.PointPlans[redone.Index]);
        }

        Queue<PointPlan> unfinished = [];
        foreach (PointPlan point in plan.PointPlans)
        {
            RecordingHeader? header = folder.HeaderOf(point.Point);
            if (header is not null)
            {
                firstPoints.TryAdd(point.Setup, header);
            }

            if (!folder.IsFinished(point.Point) || point.Point == again?.Point || (judge is null && PointStore.EndedEarly(header)))
            {
                unfinished.Enqueue(point);
            }
            else if (PointStore.EndedEarly(header))
            {
                monitor.LeaveOut(point.Setup.Sweeps - PointStore.CountRecorded(folder.Recording(point.Point)));
            }
        }

        var timetable = new Timetable(plan, folder, monitor);
        Announce(null, plan.Forecast.Warnings);
        await using var devices = new DeviceSession(plan, run.Control, Warn, folder.IsResumed);
        using var over = new CancellationTokenSource();
        Task watching = monitor.WarnOfStallsAsync(() => devices.Busy, over.Token);
        try
        {
            // The devices are opened before any wait, so that a mistake shows while somebody is there.
            await (unfinished.Count > 0 ? OpenAsync(devices, unfinished.Peek(), cancellation) : Task.CompletedTask);
            long left = unfinished.Sum(point => (long)point.Setup.Sweeps);
            foreach (CampaignPoint point in plan.Points)
            {
                if (unfinished.TryPeek(out PointPlan? next) && next.Point == point)
                {
                    Reopen(unfinished.Dequeue());
                    bool begun = File.Exists(folder.Journal(point));
                    Announce(point, !begun && await timetable.WaitForAsync(next, cancellation) is { } late ? [late] : []);
                    monitor.TurnTo(point, monitor.Status.Total - left);
                    await MeasureAsync(next, devices, last: unfinished.Count == 0, cancellation);
                    left -= next.Setup.Sweeps;
                    hooks.PointMeasured(point, folder.Recording(point));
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

    private void Reopen(PointPlan point)
    {
        if (folder.IsFinished(point.Point) && File.Exists(folder.Recording(point.Point)))
        {
            PointStore.Reopen(folder.Recording(point.Point), folder.Reserve(point.Point.JournalName), point.Calibration?.File);
        }
    }

    private async Task OpenAsync(DeviceSession devices, PointPlan point, CancellationToken cancellation)
    {
        monitor.Watch.Expect(opened is null ? TimeSpan.Zero : TimeToPrepare);
        await devices.OpenAsync(cancellation, point);
        foreach (var (role, device) in point.Setup == opened ? [] : devices.Header.Devices.ToList())
        {
            monitor.Log.LogInformation("The {Role} is {Identity}, set to {Settings}", role, device.Identity, device.Settings);
        }

        opened = point.Setup;
        Announce(null, [.. devices.Header.WarningDetails, .. point.Calibration?.Terms.Check(devices.Header) ?? []]);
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

    private async Task MeasureAsync(PointPlan planned, DeviceSession devices, bool last, CancellationToken cancellation)
    {
        CampaignPoint point = planned.Point;
        if (folder.Wrote(point.JournalName) && !folder.Wrote(point.RecordingName) && !File.Exists(folder.Journal(point)))
        {
            monitor.Warn(point, Warnings.Now(
                WarningCodes.FileMissing, $"{folder.Journal(point)} is no longer there, so the point is measured from its start."));
        }

        await OpenAsync(devices, planned, cancellation);
        RecordingHeader header = devices.Header with
        {
            Name = point.Name,
            Notes = planned.Entry.Notes,
            Metadata = planned.Entry.Metadata,
            Truth = await devices.TruthAtAsync(point.Index, cancellation),
            Provenance = folder.Marked(
                devices.Header.Provenance.Concat([.. planned.Provenance(), .. Timetable.Provenance(planned)]).ToDictionary()),
        };
        monitor.Watch.Rest();
        bool resumed = File.Exists(folder.Journal(point));
        using (Journal journal = PointStore.OpenJournal(folder.Reserve(point.JournalName), header, planned.Calibration?.File))
        {
            try
            {
                monitor.Begin(journal.Count);
                Begin(planned, journal, header, resumed);
                await ScanAsync(planned, journal, devices, cancellation);
                monitor.LeaveOut(planned.Setup.Sweeps - journal.Count);
                if (last)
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

    private void Begin(PointPlan planned, Journal journal, RecordingHeader bench, bool resumed)
    {
        CampaignPoint point = planned.Point;
        monitor.Log.LogInformation(
            "Point {Point}: {Count} of {Total} sweeps are in the journal", point.Name, journal.Count, planned.Setup.Sweeps);
        if (resumed)
        {
            journal.MarkResumed();
            monitor.Warn(point, journal.Losses);
        }

        // Points with the same settings are compared with each other as much as a point's sweeps are.
        firstPoints.TryAdd(planned.Setup, journal.Header);
        MeasurementWarning[] changes =
            [.. DeviceChanges.Between(journal.Header, bench), .. DeviceChanges.Between(firstPoints[planned.Setup], bench)];
        Array.ForEach(changes, journal.AddWarning);
        Announce(point, changes);
        if (again is var (at, elements) && at == point && journal.Count > 0)
        {
            journal.MarkDueAgain(elements);
        }

        monitor.Publish(new PointStarted(point, journal.Header, journal.Count, () => PointStore.Calibrated(journal)));
    }

    private async Task ScanAsync(PointPlan point, Journal journal, DeviceSession devices, CancellationToken cancellation)
    {
        try
        {
            (devices.RecordEvent, devices.RecordWarning) = (journal.AddEvent, journal.AddWarning);
            if (point.Transmitter is not null)
            {
                await run.Control.WhilePausedAsync(cancellation);
                monitor.Watch.Expect(TimeToPrepare);
                await devices.PlaceTransmitterAsync(cancellation);
            }

            if (point.Point.Prompt is { } instruction)
            {
                await run.Control.PromptAsync(instruction, cancellation);
            }

            await new PointScan(run, point, journal, devices, judge).RunAsync(cancellation);
        }
        catch
        {
            // The devices begin to close before the disk is waited for.
            _ = devices.DisposeAsync().AsTask();
            throw;
        }
        finally
        {
            (devices.RecordEvent, devices.RecordWarning) = ((_, _) => { }, _ => { });

            // A sweep that never reached the disk matters more than whatever else ended the scan.
            journal.Flush();
            monitor.Watch.Rest();
        }
    }
}
