using ElaaLab.Campaigns.Quality;

namespace ElaaLab.Campaigns.Running;

/// <summary>Measures whatever one point's journal lacks.</summary>
internal sealed class PointScan
{
    private readonly CampaignPlan plan;
    private readonly CampaignPoint point;
    private readonly Journal journal;
    private readonly DeviceSession devices;
    private readonly RunControl control;
    private readonly RunMonitor monitor;
    private readonly ScanPlan order;
    private readonly PassSchedule passes;
    private QualityMonitor quality;

    /// <summary>The step of the last visit to the reference before an outage, once the sweeps since then have been taken again.</summary>
    private int? retakenFrom;

    /// <summary>Without a <paramref name="judge"/>, every element is measured.</summary>
    public PointScan(CampaignRun run, PointPlan point, Journal journal, DeviceSession devices, IScanJudge? judge)
    {
        (plan, control, monitor) = (run.Plan, run.Control, run.Monitor);
        (this.point, this.journal, this.devices) = (point.Point, journal, devices);
        order = new(plan, point.Setup);
        passes = new(plan, point.Point, order, journal, judge, monitor);
        quality = NewChecks();
    }

    private IEnumerable<SweepRequest[]> InScanOrder => order.Batches(point.Index, receiverMeasuresAtOnce: false);

    private IEnumerable<SweepRequest[]> AlongArray => order.Triggers(point.Index, Enumerable.Range(0, plan.Map.Stops.Count), firstStep: 0);

    public async Task RunAsync(CancellationToken cancellation)
    {
        TakeRequests();
        if (journal.Count > 0)
        {
            CheckStoredSweeps(InScanOrder, announced: [], cancellation);
        }

        while (true)
        {
            try
            {
                await ScanAsync(cancellation);
                do
                {
                    await MeasureAgainAsync(cancellation);
                }
                while (TakeRequests(last: true));
                return;
            }
            catch (OutageException)
            {
                journal.MarkResumed();
            }
            catch (Exception error) when (error is OperationCanceledException or DeviceException)
            {
                TakeRequests();
                throw;
            }
        }
    }

    /// <summary>Behind a selector each channel has its own cable and level, so its elements are compared only with each other.</summary>
    private QualityMonitor NewChecks() => new(plan.Campaign.Checks, order.Steps) { ByChannel = plan.Map.Stops.Count > 1 };

    private async Task ScanAsync(CancellationToken cancellation)
    {
        // The phase may have jumped since the run was cut off. Sweeps after the last visit to the reference have no visit
        // to close their stretch, so they are taken again behind a new one. A gap before that visit is left until the scan is over,
        // and then gets visits of its own.
        int unreferenced = journal.LastReferenceStep ?? 0;
        bool begun = false;
        async Task TakeAsync(IEnumerable<SweepRequest[]> batches)
        {
            foreach (SweepRequest[] batch in batches)
            {
                SweepRequest[] wanted = [.. batch.Where(request =>
                    order.HasReference ? request.Step >= unreferenced : !journal.Has(request.Snapshot, request.Element.Index))];
                if (wanted is [var first, ..])
                {
                    await VisitReferenceAsync(first.Step, !begun || order.VisitsReferenceBefore(first.Step), cancellation);
                    await MeasureAsync(wanted, again: false, cancellation);
                    begun = true;
                }
            }
        }

        bool inPasses = order.Order == ScanOrder.Passes;
        await TakeAsync(inPasses ? journal.Passes.SelectMany(passes.Triggers) : order.Batches(point.Index, devices.MeasuresAtOnce));
        while (inPasses && await passes.NextAsync(cancellation) is { } pass)
        {
            await TakeAsync(passes.Triggers(pass));
        }

        await VisitReferenceAsync(inPasses ? passes.End : order.Steps, begun, cancellation);
        Report(quality.Finish());
        if (inPasses)
        {
            // A fault of several neighbouring ports shows only when those are compared with each other.
            var warned = journal.Content().Header.WarningDetails.SelectMany(warning => warning.Elements).SelectMany(range => range.Indices);
            CheckStoredSweeps(AlongArray, [.. Enumerable.Range(0, plan.Bench.Array.Count).Except(warned)], cancellation);
            Report(quality.Finish());
        }
    }

    private async Task MeasureAgainAsync(CancellationToken cancellation)
    {
        HashSet<int>? scanned = journal.EndedEarly ? passes.Stops : null;
        bool IsDue(int snapshot, int element) => journal.IsDueAgain(snapshot, element)
            || (!journal.Has(snapshot, element) && scanned?.Contains(plan.Map.StopOf(element)) != false);
        var due = AlongArray.Select(trigger => Array.FindAll(trigger, one => IsDue(one.Snapshot, one.Element.Index)))
            .Where(trigger => trigger.Length > 0);
        if (due.SelectMany(trigger => trigger).Select(request => request.Element.Index).ToHashSet() is { Count: > 0 } elements)
        {
            int first = Math.Max(order.StepAfter(journal), journal.EndedEarly ? 0 : order.Steps), step = first;
            foreach (SweepRequest[] trigger in due)
            {
                await VisitReferenceAsync(step, order.VisitsReferenceBefore(step - first), cancellation);
                await MeasureAsync([.. trigger.Select(request => request with { Step = step })], again: true, cancellation);
                step += plan.Map.Channels;
            }

            await VisitReferenceAsync(step, due: true, cancellation);
            CheckStoredSweeps(order.ByElement ? AlongArray : InScanOrder, elements, cancellation);
            Report(quality.Finish());
        }
    }

    /// <summary>
    /// Starts the checks afresh on the journal's sweeps, since an element is judged by its neighbours. Only the findings about
    /// the <paramref name="announced"/> elements are news.
    /// </summary>
    private void CheckStoredSweeps(IEnumerable<SweepRequest[]> triggers, HashSet<int> announced, CancellationToken cancellation)
    {
        monitor.Watch.Rest();
        quality = NewChecks();
        RecordingContent stored = journal.Content();
        foreach (SweepRequest request in plan.Campaign.Checks.Enabled ? triggers.SelectMany(trigger => trigger) : [])
        {
            cancellation.ThrowIfCancellationRequested();
            if (journal.Has(request.Snapshot, request.Element.Index))
            {
                var trace = new Complex[stored.Header.Frequencies.Count];
                stored.Channel(request.Snapshot, request.Element.Index, trace);

                // Drift is judged as the sweeps are taken, since it goes with time and not with their places.
                Report(quality.Check(request, new(trace), watchDrift: false)
                    .Select(finding => finding with { IsNews = finding.IsNews && finding.Elements.Any(announced.Contains) }));
            }
        }
    }

    private async Task MeasureAsync(SweepRequest[] requests, bool again, CancellationToken cancellation)
    {
        IReadOnlyList<Sweep> sweeps = await TriggerAsync(requests, cancellation);
        journal.AddSweeps(requests.Zip(sweeps));
        monitor.Stored(journal.Count);
        foreach (var (request, sweep) in requests.Zip(sweeps))
        {
            monitor.Publish(new SweepStored(point, request.Snapshot, request.Element.Index, sweep.Traces[0]));

            // An element that is measured again has no neighbours in time. It is judged once all have been.
            Report(quality.Check(request, sweep, watchDrift: !again).Where(finding => !again || finding.Code == WarningCodes.Overload));
        }

        TakeRequests();
    }

    private async Task VisitReferenceAsync(int step, bool due, CancellationToken cancellation)
    {
        if (due && order.HasReference)
        {
            SweepRequest request = order.Reference(point.Index, step);
            Sweep sweep = (await TriggerAsync([request], cancellation))[0];
            journal.AddReference(request, sweep);
            monitor.Stored(journal.Count);
            Report(quality.CheckReference(sweep));
        }
    }

    private async Task<IReadOnlyList<Sweep>> TriggerAsync(SweepRequest[] requests, CancellationToken cancellation)
    {
        await control.WhilePausedAsync(cancellation);
        monitor.Watch.Expect(order.TimeOfStep(devices.Selected, requests[0].Element));
        IReadOnlyList<Sweep> sweeps = await devices.MeasureAsync(requests, cancellation);
        if (devices.WaitedOutOutage && journal.Count > 0)
        {
            // As after a resume, the stretch is taken again, but only once: on a link that keeps failing the scan must get on.
            if (journal.LastReferenceStep is { } step && step != retakenFrom)
            {
                retakenFrom = step;
                throw new OutageException();
            }

            string remedy = order.HasReference ? "" : " With 'drift' in the campaign, that is corrected.";
            Report([new(WarningCodes.Outage, $"An outage interrupted the scan, and the phase may have changed during it.{remedy}")]);
        }

        return sweeps;
    }

    /// <summary>Writes the operator's wishes to the journal, so that they outlast this session.</summary>
    private bool TakeRequests(bool last = false)
    {
        int[] elements = control.TakeAgain(last);
        if (elements.Length > 0)
        {
            journal.MarkDueAgain(elements);
        }

        return elements.Length > 0;
    }

    private void Report(IEnumerable<Finding> findings)
    {
        foreach (Finding finding in findings)
        {
            MeasurementWarning warning = Warnings.Now(finding.Code, finding.Text, finding.Elements);
            journal.AddWarning(warning);
            if (finding.IsNews)
            {
                monitor.Warn(point, warning);
            }
        }
    }

    private sealed class OutageException : Exception;
}
