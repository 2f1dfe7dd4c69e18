namespace ElaaLab.Campaigns.Running;

/// <summary>The order of one point's sweeps and of the visits to the drift reference. It needs no device.</summary>
internal sealed class ScanPlan(CampaignPlan plan)
{
    /// <summary>A snapshot with more samples than this (64 MB) is taken in parts, to bound memory.</summary>
    private const int MostSamplesAtOnce = 1 << 22;

    private readonly Bench bench = plan.Bench;
    private readonly DriftSection? drift = plan.Campaign.Drift;

    public int Steps => plan.SweepsPerPoint;

    /// <summary>Whether whole snapshots are asked for, if the receiver can deliver them.</summary>
    public bool AtOnce => plan.Selector is null && plan.Receiver.Plan.ReachesAllElements && drift is null;

    public bool ByElement => !AtOnce && (plan.Campaign.Order ?? DefaultOrder) == ScanOrder.Element;

    public bool HasReference => drift is not null;

    public int References => drift is null ? 0 : ((Steps - 1) / ReferenceInterval) + 2;

    /// <summary>
    /// What is left of a drift looks like angle and curvature after one pass along the array, and averages out over several.
    /// </summary>
    public ScanOrder DefaultOrder =>
        drift is not null && plan.Selector is { Plan.Switches: true } ? ScanOrder.Snapshot : ScanOrder.Element;

    private int ReferenceInterval => (int)Math.Min(Steps, (long)drift!.Every * (ByElement ? bench.Snapshots : 1));

    /// <summary>The requests in order, grouped as they are put to the receiver.</summary>
    public IEnumerable<SweepRequest[]> Batches(int point, bool receiverMeasuresAtOnce)
    {
        int elements = bench.Array.Count, size = AtOnce && receiverMeasuresAtOnce ? Math.Max(1, MostSamplesAtOnce / bench.Sweep.Points) : 1;
        return ByElement
            ? Enumerable.Range(0, Steps).Select(step => new[] { Request(point, step % bench.Snapshots, step / bench.Snapshots, step) })
            : Enumerable.Range(0, bench.Snapshots).SelectMany(snapshot =>
                Enumerable.Range(0, elements).Select(element => Request(point, snapshot, element, (snapshot * elements) + element))
                    .Chunk(size));
    }

    /// <summary>How long the plugins expect a sweep to take after a move. A stage's time goes with the distance.</summary>
    public TimeSpan TimeOfStep(ArrayElement? from, ArrayElement to)
    {
        double moves = plan.Selector is { Plan.Switches: false } && from is { } start && bench.Array.Count > 1
            ? Math.Clamp(start.Position.DistanceTo(to.Position) / Math.Max(bench.Array.Neighbours.Spacing, 1e-9), 1, bench.Array.Count)
            : 1;
        return (plan.Receiver.Plan.TimePerStep ?? default) + (moves * (plan.Selector?.Plan.TimePerStep ?? default));
    }

    public bool VisitsReferenceBefore(int step) => drift is not null && step % ReferenceInterval == 0;

    public SweepRequest Reference(int point, int step) => Request(point, 0, drift!.Element - 1, step) with { IsReference = true };

    public SweepRequest Request(int point, int snapshot, int element, int step) =>
        new(point, snapshot, bench.Array[element]) { Step = step };
}
