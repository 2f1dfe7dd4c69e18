using System.Diagnostics;
using System.Globalization;

namespace ElaaLab.Campaigns.Running;

/// <summary>
/// Holds each point until it is due. Only a <c>start</c> at a time of day follows the computer's clock. Delays are timed by a clock that
/// nobody can set, but for the first after a resume, which is never longer than the time between two repeats.
/// </summary>
internal sealed class Timetable(CampaignPlan plan, RunFolder folder, RunMonitor monitor)
{
    /// <summary>The key, in the provenance of a timed point, of the time at which it began.</summary>
    private const string BeganKey = "began";

    /// <summary>A wait ends within about this time of a change of the clock, and a repeat that is less late than this is on time.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Dictionary<int, TimeSpan> began = [];
    private bool started = folder.IsResumed;

    public static MeasurementWarning Late(TimeSpan every) => Warnings.Now(
        WarningCodes.Late, $"A repeat takes longer than 'every: {Quantity.Format(every.TotalSeconds, "s")}', so the next begins late.");

    /// <summary>What a point's recording must say if it begins now.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Provenance(PointPlan point) =>
        point.Entry.IsTimed ? [new(BeganKey, DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture))] : [];

    /// <summary>Waits for a point that has not been begun. Returns a warning if it is late.</summary>
    public async Task<MeasurementWarning?> WaitForAsync(PointPlan point, CancellationToken cancellation)
    {
        if (!started && plan.Start is { } start)
        {
            await WaitAsync(point, () => start.At - DateTimeOffset.UtcNow ?? start.Delay - clock.Elapsed, cancellation);
        }

        (started, began[point.Point.Index]) = (true, clock.Elapsed);
        if (point.Entry.Follows is not var (before, every) || Began(before) + every is not { } due)
        {
            return null;
        }

        await WaitAsync(point, () => due - clock.Elapsed, cancellation);

        // A repeat that is on time keeps to the interval, so that small delays do not add up. A late one starts it anew.
        bool late = clock.Elapsed - due > Tick;
        began[point.Point.Index] = late ? clock.Elapsed : due;
        return late && began.ContainsKey(before) ? Late(every) : null;
    }

    private TimeSpan? Began(int point) =>
        began.TryGetValue(point, out TimeSpan time) ? time
        : folder.HeaderOf(plan.Points[point])?.Provenance.GetValueOrDefault(BeganKey) is { } text
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out DateTimeOffset then)
            ? clock.Elapsed - TimeSpan.FromTicks(Math.Max(0, (DateTimeOffset.UtcNow - then).Ticks))
        : null;

    private async Task WaitAsync(PointPlan point, Func<TimeSpan> left, CancellationToken cancellation)
    {
        if (left() > TimeSpan.Zero)
        {
            monitor.Log.LogInformation("Point {Point} begins in {Wait}", point.Point.Name, Wording.Duration(left()));
        }

        for (TimeSpan rest = left(); rest > TimeSpan.Zero; rest = left())
        {
            monitor.Await(point.Point, rest);
            await Task.Delay((int)Math.Ceiling(Math.Min(rest.TotalMilliseconds, Tick.TotalMilliseconds)), cancellation);
        }
    }
}
