using ElaaLab.Campaigns.Quality;

namespace ElaaLab.Campaigns.Running;

/// <summary>Measures whatever one point's journal lacks.</summary>
internal sealed class PointScan(
    CampaignPlan plan, CampaignPoint point, Journal journal, DeviceSession devices, RunControl control, RunMonitor monitor)
{
    private readonly ScanPlan order = new(plan);
    private QualityMonitor quality = new(plan.Campaign.Checks, plan.SweepsPerPoint);

    public async Task RunAsync(CancellationToken cancellation)
    {
        (devices.RecordEvent, devices.RecordWarning) = (journal.AddEvent, journal.AddWarning);
        TakeRequests();
        if (journal.Count > 0)
        {
            CheckStoredSweeps(announced: [], cancellation);
        }

        try
        {
            await FirstPassAsync(cancellation);
            do
            {
                await MeasureAgainAsync(cancellation);
            }
            while (TakeRequests(last: true));
        }
        catch (Exception error) when (error is OperationCanceledException or DeviceException)
        {
            TakeRequests();
            throw;
        }
    }

    private async Task FirstPassAsync(CancellationToken cancellation)
    {
        // The phase may have jumped since the run was cut off. Sweeps after the last visit to the reference have no visit
        // to close their stretch, so they are taken again behind a new one. A gap before that visit is left to the second pass,
        // where it gets visits of its own.
        int unreferenced = order.HasReference ? journal.LastReferenceStep ?? 0 : order.Steps;
        foreach (SweepRequest[] batch in order.Batches(point.Index, devices.MeasuresAtOnce))
        {
            SweepRequest[] wanted = [.. batch.Where(request =>
                order.HasReference ? request.Step >= unreferenced : !journal.Has(request.Snapshot, request.Element.Index))];
            if (wanted is [var first, ..])
            {
                await VisitReferenceAsync(first.Step, order.VisitsReferenceBefore(first.Step) && first.Step >= unreferenced, cancellation);
                await MeasureAsync(wanted, cancellation);
            }
        }

        await VisitReferenceAsync(order.Steps, unreferenced < order.Steps, cancellation);
        Report(quality.Finish());
    }

    private async Task MeasureAgainAsync(CancellationToken cancellation)
    {
        int step = Math.Max(journal.NextStep, order.Steps);
        var due = from element in Enumerable.Range(0, plan.Bench.Array.Count)
                  from snapshot in Enumerable.Range(0, plan.Bench.Snapshots)
                  where journal.IsDueAgain(snapshot, element) || !journal.Has(snapshot, element)
                  select (snapshot, element);
        if (due.Select(sweep => sweep.element).ToHashSet() is { Count: > 0 } elements)
        {
            await VisitReferenceAsync(step, order.HasReference, cancellation);
            foreach (var (snapshot, element) in due)
            {
                await MeasureAsync([order.Request(point.Index, snapshot, element, step++)], cancellation);
            }

            await VisitReferenceAsync(step, order.HasReference, cancellation);
            CheckStoredSweeps(elements, cancellation);
            Report(quality.Finish());
        }
    }

    /// <summary>
    /// Starts the checks afresh on the journal's sweeps, since an element is judged by its neighbours. Only the findings about
    /// the <paramref name="announced"/> elements are news.
    /// </summary>
    private void CheckStoredSweeps(HashSet<int> announced, CancellationToken cancellation)
    {
        monitor.Watch.Rest();
        quality = new(plan.Campaign.Checks, plan.SweepsPerPoint);
        RecordingContent stored = journal.Content();
        foreach (SweepRequest request in plan.Campaign.Checks.Enabled ? order.Batches(point.Index, false).Select(one => one[0]) : [])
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

    private async Task MeasureAsync(SweepRequest[] requests, CancellationToken cancellation)
    {
        await BeginStepAsync(requests[0], cancellation);
        IReadOnlyList<Sweep> sweeps = requests is [var one]
            ? [await devices.MeasureAsync(one, cancellation)]
            : await devices.MeasureAsync(requests, cancellation);
        journal.AddSweeps(requests.Zip(sweeps));
        monitor.Stored(journal.Count);
        foreach (var (request, sweep) in requests.Zip(sweeps))
        {
            monitor.Publish(new SweepStored(point, request.Snapshot, request.Element.Index, sweep.Traces[0]));

            // An element that is measured again has no neighbours in time. It is judged once the pass is over.
            bool again = request.Step >= order.Steps;
            Report(quality.Check(request, sweep, watchDrift: !again).Where(finding => !again || finding.Code == WarningCodes.Overload));
        }

        TakeRequests();
    }

    private async Task VisitReferenceAsync(int step, bool due, CancellationToken cancellation)
    {
        if (due)
        {
            SweepRequest request = order.Reference(point.Index, step);
            await BeginStepAsync(request, cancellation);
            Sweep sweep = await devices.MeasureAsync(request, cancellation);
            journal.AddReference(request, sweep);
            monitor.Stored(journal.Count);
            Report(quality.CheckReference(sweep));
        }
    }

    private async Task BeginStepAsync(SweepRequest request, CancellationToken cancellation)
    {
        await control.WhilePausedAsync(cancellation);
        monitor.Watch.Expect(order.TimeOfStep(devices.Selected, request.Element));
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
}
