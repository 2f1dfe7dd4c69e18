namespace ElaaLab.Campaigns.Running;

/// <summary>
/// Chooses the passes of one point, and ends its scan when the campaign's <c>until</c> is met. Each choice is in the journal before it is
/// acted on, so a resumed scan takes the same way.
/// </summary>
/// <param name="plan">The campaign.</param>
/// <param name="point">The point.</param>
/// <param name="order">Its scan.</param>
/// <param name="journal">Its journal.</param>
/// <param name="judge">Judges the sweeps so far, or null to measure every element.</param>
/// <param name="monitor">The run's monitor.</param>
internal sealed class PassSchedule(
    CampaignPlan plan, CampaignPoint point, ScanPlan order, Journal journal, IScanJudge? judge, RunMonitor monitor)
{
    /// <summary>With fewer passes, a narrow shadow may lie between the elements, and an estimate cannot be checked.</summary>
    private const int PassesBeforeJudging = 3;

    private static readonly TimeSpan TimeToJudge = TimeSpan.FromMinutes(10);

    private readonly ChannelMap map = plan.Map;
    private bool judging = judge is not null, warned;

    /// <summary>The step after the last pass that was begun.</summary>
    public int End => journal.Passes is [.., var last] ? last.FirstStep + order.StepsOf(last.Elements.Count) : 0;

    /// <summary>The stops of the passes that were begun.</summary>
    public HashSet<int> Stops => [.. journal.Passes.SelectMany(pass => pass.Elements).Select(map.StopOf)];

    public IEnumerable<SweepRequest[]> Triggers(ScanPass pass) =>
        order.Triggers(point.Index, pass.Elements.Select(map.StopOf), pass.FirstStep);

    /// <summary>Adds a pass to the journal, or returns null if the scan is over.</summary>
    public async Task<ScanPass?> NextAsync(CancellationToken cancellation)
    {
        HashSet<int> begun = Stops;
        int[] left = [.. Enumerable.Range(0, map.Stops.Count).Where(stop => !begun.Contains(stop) && !IsMeasured(stop))];
        if (left.Length == 0 || (journal.EndedEarly && judge is not null))
        {
            return null;
        }

        int whole = left.Min(order.Layout.PassOf);
        ScanVerdict verdict = judging && whole >= Math.Min(PassesBeforeJudging, order.Layout.Count / 2)
            ? await JudgeAsync(cancellation)
            : new();
        if (verdict.Enough is { } reason)
        {
            const string Rest = "The other sweeps are NaN. Once the run has finished, --resume measures them.";
            journal.AddWarning(Warnings.Now(WarningCodes.EndedEarly, $"The scan ended early, as 'until' asks. {reason} {Rest}"));
            monitor.Log.LogInformation("Point {Point} ends after {Count} sweeps. {Reason}", point.Name, journal.Count, reason);
            return null;
        }

        // Passes to the wanted elements may at most double the travel.
        int[] wanted = [.. verdict.Wanted.Where(element => (uint)element < plan.Bench.Array.Count).Select(map.StopOf).Intersect(left)];
        var stops = wanted.Length > 0 && journal.Passes.Count < 2 * whole ? wanted : left.Where(stop => order.Layout.PassOf(stop) == whole);
        var pass = new ScanPass(
            Math.Max(End, order.StepAfter(journal)),
            [.. order.Layout.Route(stops, journal.Passes.Count).Select(stop => map.Element(stop, 0))]);
        journal.AddPass(pass);
        return pass;
    }

    private bool IsMeasured(int stop) =>
        order.Triggers(point.Index, [stop], 0).All(trigger => trigger.All(request => journal.Has(request.Snapshot, request.Element.Index)));

    private async Task<ScanVerdict> JudgeAsync(CancellationToken cancellation)
    {
        monitor.Watch.Rest();
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeToJudge);
        CancellationToken token = limit.Token;
        try
        {
            return await Task.Run(() => judge!.Judge(plan, point, PointStore.Calibrated(journal), token), token).WaitAsync(token);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            judging = !token.IsCancellationRequested;
            string cause = judging ? error.Message : $"It took over {Wording.Duration(TimeToJudge)}, and is not tried again at this point.";
            string text = $"The estimate for 'until' failed, so the scan goes on. {cause}";
            monitor.Warn(point, warned ? [] : [Warnings.Now(WarningCodes.Analysis, text)]);
            warned = true;
            return new();
        }
    }
}
