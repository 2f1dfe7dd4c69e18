namespace ElaaLab.Campaigns.Planning;

/// <summary>The order of one point's sweeps and of the visits to the drift reference. It needs no device.</summary>
internal sealed class ScanPlan(CampaignPlan plan, ReceiverSetup setup)
{
    /// <summary>A snapshot with more samples than this (64 MB) is taken in parts, to bound memory.</summary>
    private const int MostSamplesAtOnce = 1 << 22;

    private readonly Bench bench = setup.Bench;
    private readonly ChannelMap map = plan.Map;
    private readonly DriftSection? drift = plan.Campaign.Drift;

    public int Steps => setup.Sweeps;

    public ScanOrder Order => plan.Campaign.Order ?? DefaultOrder(plan.Campaign, plan);

    /// <summary>Whether whole snapshots are asked for, if the receiver can deliver them.</summary>
    public bool AtOnce =>
        plan.Selector is null && setup.Receiver.Plan.ReachesAllElements && map.Channels == 1 && drift is null && Order != ScanOrder.Passes;

    /// <summary>Whether all snapshots are taken at a stop before the next.</summary>
    public bool ByElement => !AtOnce && Order != ScanOrder.Snapshot;

    public bool HasReference => drift is not null;

    public int References => drift is null ? 0 : ((Steps - 1) / ReferenceInterval) + 2;

    public PassLayout Layout => field ??= new(map.Stops);

    public SelectorPace Pace => field ??= new(plan.Selector);

    /// <summary>The steps between two visits, in whole triggers.</summary>
    private int ReferenceInterval => (int)Math.Min(Steps, (long)WholeTriggers(drift!.Every) * (ByElement ? bench.Snapshots : 1));

    /// <summary>
    /// What is left of a drift looks like angle and curvature after one pass along the array, and averages out over several.
    /// </summary>
    public static ScanOrder DefaultOrder(Campaign file, CampaignPlan devices) =>
        file.Until is not null ? ScanOrder.Passes
        : file.Drift is not null && devices.Selector is { Plan.Switches: true } ? ScanOrder.Snapshot
        : ScanOrder.Element;

    /// <summary>The requests of a whole scan in order, grouped as they are put to the receiver.</summary>
    public IEnumerable<SweepRequest[]> Batches(int point, bool receiverMeasuresAtOnce)
    {
        var stops = Enumerable.Range(0, map.Stops.Count);
        if (ByElement)
        {
            var route = Order == ScanOrder.Passes
                ? stops.GroupBy(Layout.PassOf).OrderBy(pass => pass.Key).SelectMany(pass => Layout.Route(pass, pass.Key))
                : stops;
            return Triggers(point, route, firstStep: 0);
        }

        int size = AtOnce && receiverMeasuresAtOnce ? Math.Max(1, MostSamplesAtOnce / bench.Sweep.Points) : map.Channels;
        return Enumerable.Range(0, bench.Snapshots).SelectMany(snapshot =>
            stops.SelectMany(stop => Trigger(point, snapshot, stop, (snapshot * bench.Array.Count) + (stop * map.Channels))).Chunk(size));
    }

    /// <summary>The triggers that take all snapshots at each of some stops in turn.</summary>
    public IEnumerable<SweepRequest[]> Triggers(int point, IEnumerable<int> stops, int firstStep) => stops.SelectMany((stop, index) =>
        Enumerable.Range(0, bench.Snapshots)
            .Select(snapshot => Trigger(point, snapshot, stop, firstStep + StepsOf(index) + (snapshot * map.Channels))));

    /// <summary>A request for each channel. They share a step, as they are measured at one moment.</summary>
    public SweepRequest[] Trigger(int point, int snapshot, int stop, int step) =>
        [.. Enumerable.Range(0, map.Channels).Select(channel => Request(point, snapshot, map.Element(stop, channel), step))];

    /// <summary>The steps that all snapshots at so many stops take.</summary>
    public int StepsOf(int stops) => stops * map.Channels * bench.Snapshots;

    /// <summary>The first step that comes after every sweep and visit in a journal.</summary>
    public int StepAfter(Journal journal) => Math.Max(WholeTriggers(journal.NextStep), journal.LastReferenceStep ?? 0);

    /// <summary>The selector's stops in a whole scan, with those at the drift reference.</summary>
    public IEnumerable<int> Route()
    {
        int? last = null;
        foreach (SweepRequest request in Batches(0, receiverMeasuresAtOnce: false)
            .SelectMany(trigger => VisitsReferenceBefore(trigger[0].Step) ? [Reference(0, 0), trigger[0]] : trigger[..1])
            .Concat(HasReference ? [Reference(0, 0)] : []))
        {
            if (map.StopOf(request.Element.Index) is var stop && stop != last)
            {
                yield return (last = stop).Value;
            }
        }
    }

    /// <summary>How long the plugins expect a sweep to take after a move from a stop.</summary>
    public TimeSpan TimeOfStep(ArrayElement? from, ArrayElement element)
    {
        double metres = from?.Position.DistanceTo(map.Stops.Positions[map.StopOf(element.Index)]) ?? map.Stops.Aperture;
        return (setup.Receiver.Plan.TimePerStep ?? default) + TimeSpan.FromSeconds(Pace.Seconds(1, metres) ?? 0);
    }

    public bool VisitsReferenceBefore(int step) => drift is not null && step % ReferenceInterval == 0;

    public SweepRequest Reference(int point, int step) => Request(point, 0, drift!.Element - 1, step) with { IsReference = true };

    private int WholeTriggers(int steps) => (steps + map.Channels - 1) / map.Channels * map.Channels;

    private SweepRequest Request(int point, int snapshot, int element, int step) =>
        new(point, snapshot, bench.Array[element]) { Step = step, Channel = map.ChannelOf(element) };
}
