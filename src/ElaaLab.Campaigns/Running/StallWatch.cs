namespace ElaaLab.Campaigns.Running;

/// <summary>Tells when a run has stored nothing for well over the time of a step.</summary>
/// <param name="busy">A clock that stands still while the run is paused or waits for the operator.</param>
internal sealed class StallWatch(Func<TimeSpan> busy)
{
    private const int Steps = 5;

    /// <summary>The least that is allowed for a step. Before the first sweep, a stage may have to home and come from there.</summary>
    private static readonly TimeSpan Least = TimeSpan.FromSeconds(10), LeastForFirst = TimeSpan.FromSeconds(45);

    private readonly Lock gate = new();
    private (TimeSpan Start, TimeSpan Allowed)? step;
    private TimeSpan? longest, secondLongest;

    /// <summary>For how long nothing has been stored, or null if that is no longer than is allowed.</summary>
    public TimeSpan? Overdue
    {
        get
        {
            lock (gate)
            {
                return step is var (start, allowed) && busy() - start is var waited && waited > allowed ? waited : null;
            }
        }
    }

    /// <summary>
    /// Starts to time a step. Plugins may not know their pace, so the steps so far count too, but for the longest: that may have been a
    /// stall.
    /// </summary>
    public void Expect(TimeSpan planned)
    {
        lock (gate)
        {
            TimeSpan usual = secondLongest ?? longest ?? default;
            step = (busy(), new[] { longest is null ? LeastForFirst : Least, Steps * planned, Steps * usual }.Max());
        }
    }

    /// <summary>Ends the step, and learns from it. Until the next, only <see cref="Least"/> is allowed.</summary>
    public void Stored()
    {
        lock (gate)
        {
            TimeSpan? took = busy() - step?.Start;
            (longest, secondLongest) = longest is null || took > longest ? (took, longest) : (longest, new[] { took, secondLongest }.Max());
            step = (busy(), Least);
        }
    }

    /// <summary>Stops timing, as while a recording is written.</summary>
    public void Rest()
    {
        lock (gate)
        {
            step = null;
        }
    }
}
