namespace ElaaLab.Campaigns.Planning;

/// <summary>What the whole scan of one point takes.</summary>
/// <param name="Sweeps">Its sweeps, with the visits to the drift reference.</param>
/// <param name="Seconds">Its time, or null if a device cannot tell.</param>
/// <param name="Travel">The length of the selector's way, in metres.</param>
/// <param name="WayBack">The distance from the end of that way to its start, which a further point begins with.</param>
/// <param name="RecordingBytes">The size of its recording.</param>
/// <param name="JournalBytes">The size of its journal.</param>
internal sealed record ScanCost(long Sweeps, double? Seconds, double Travel, double WayBack, long RecordingBytes, long JournalBytes)
{
    public static ScanCost Of(CampaignPlan plan, ReceiverSetup setup)
    {
        var scan = new ScanPlan(plan, setup);
        IReadOnlyList<Point3> stops = plan.Map.Stops.Positions;
        int[] route = plan.Selector is null ? [0] : [.. scan.Route()];
        double travel = SelectorPace.Length(route.Select(stop => stops[stop]));
        long sweeps = scan.Steps + scan.References;
        long triggers = scan.AtOnce ? setup.Bench.Snapshots : scan.References + (scan.Steps / plan.Map.Channels);
        var (traces, tones) = (setup.Receiver.Plan.Parameters, setup.Bench.Sweep.Points);
        return new(
            sweeps,
            (triggers * setup.Receiver.Plan.TimePerStep?.TotalSeconds) + scan.Pace.Seconds(route.Length, travel),
            travel,
            stops[route[^1]].DistanceTo(stops[route[0]]),
            sweeps * Journal.SweepBytes(traces + 1, tones),
            sweeps * Journal.SweepBytes(traces, tones));
    }
}
