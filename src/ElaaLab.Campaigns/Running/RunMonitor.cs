using System.Collections.Concurrent;
using System.Diagnostics;

namespace ElaaLab.Campaigns.Running;

/// <summary>Keeps a run's status, and passes what happens to its observers and its log.</summary>
internal sealed class RunMonitor
{
    private readonly CampaignRun run;
    private readonly CampaignPlan plan;
    private readonly RunControl control;
    private readonly long planned;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ConcurrentQueue<MeasurementWarning> raised = new();
    private RunStatus status;
    private (TimeSpan Time, long Done)? first;
    private long atOtherPoints;
    private TimeSpan waited, waitsAhead;
    private TimeSpan? waitingSince;

    public RunMonitor(CampaignRun run, ILogger log)
    {
        (this.run, plan, control, Log, Watch) = (run, run.Plan, run.Control, log, new(() => Busy));
        planned = plan.PointPlans.Sum(point => (long)point.Setup.Sweeps);
        status = new(RunState.Connecting, null, 0, planned);
    }

    /// <summary>Is raised on the run's own threads, so its handlers return at once.</summary>
    public event Action<RunEvent>? Published;

    public ILogger Log { get; }

    public IReadOnlyList<MeasurementWarning> Raised => [.. raised];

    public StallWatch Watch { get; }

    public RunStatus Status => (control.Prompt, status) switch
    {
        (_, { State: >= RunState.Stopping } over) => over,
        (_, var now) when control.Stopping.IsCancellationRequested => now with { State = RunState.Stopping },
        (_, { State: RunState.Finishing } now) => now,
        ({ } prompt, var now) => now with { State = RunState.Waiting, Prompt = prompt },
        (_, var now) => now with { State = control.IsPaused ? RunState.Paused : now.State, Stalled = Watch.Overdue is not null },
    };

    private TimeSpan Busy => (waitingSince ?? clock.Elapsed) - waited - control.Idle;

    public void Enter(RunState state, string? error = null) => status = status with { State = state, Error = error, BeginsAt = null };

    /// <summary>Notes that a point is due after <paramref name="time"/>, which does not count for the pace.</summary>
    public void Await(CampaignPoint point, TimeSpan time)
    {
        Watch.Rest();
        waitingSince ??= clock.Elapsed;
        status = status with { State = RunState.Waiting, Point = point, BeginsAt = DateTimeOffset.UtcNow + time };
    }

    /// <summary>Turns to a point, which ends any wait for it. The finished points count for <paramref name="done"/> sweeps.</summary>
    public void TurnTo(CampaignPoint point, long done)
    {
        (waited, waitingSince) = (waited + (clock.Elapsed - waitingSince ?? default), null);
        double Intervals(int from) => plan.PointPlans.Skip(from).Sum(later => later.Entry.Follows?.Every.TotalSeconds ?? 0);
        waitsAhead = plan.Forecast.Waiting == default ? default : plan.Forecast.Waiting * (Intervals(point.Index + 1) / Intervals(0));
        atOtherPoints = done;
        status = status with { State = RunState.Measuring, Point = point, BeginsAt = null };
    }

    /// <summary>Notes how many sweeps the point has from before.</summary>
    public void Begin(int sweeps) => Advance(status, sweeps);

    /// <summary>Notes that a sweep was stored, and how many the point now has.</summary>
    public void Stored(int sweeps)
    {
        first = Watch.Overdue is null ? first : null;
        Watch.Stored();
        Advance(status with { LastSweep = DateTimeOffset.UtcNow }, sweeps);
    }

    /// <summary>Takes the sweeps that <c>until</c> has left out at a point off the total.</summary>
    public void LeaveOut(int sweeps) => status = status with { Total = status.Total - sweeps };

    public void Complete() => status = status with { State = RunState.Finishing, Done = status.Total, Remaining = TimeSpan.Zero };

    /// <summary>Warns once of each stall, until it is cancelled. <paramref name="busy"/> names the device that is waited for.</summary>
    public async Task WarnOfStallsAsync(Func<string?> busy, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(0.5));
        await using var ending = cancellation.Register(timer.Dispose);
        for (bool told = false; await timer.WaitForNextTickAsync(CancellationToken.None);)
        {
            TimeSpan? overdue = Status.Stalled ? Watch.Overdue : null;
            if (overdue is { } time && !told)
            {
                string cause = busy() is { } device ? $" The run is waiting for {device}." : "";
                Warn(status.Point, Warnings.Now(WarningCodes.Stalled, $"Nothing has been stored for {Wording.Duration(time)}.{cause}"));
            }

            told = overdue is not null;
        }
    }

    public void Warn(CampaignPoint? point, params IEnumerable<MeasurementWarning> warnings)
    {
        foreach (MeasurementWarning warning in warnings)
        {
            Log.LogWarning("{Point}: {Warning}", point?.Name ?? plan.Name, warning.ToString());
            raised.Enqueue(warning);
            Publish(new WarningRaised(point, warning with { Time = warning.Time ?? DateTimeOffset.UtcNow }));
        }
    }

    public void Publish(RunEvent happening) => Published?.Invoke(happening with { Run = run });

    /// <summary>The time left follows from the pace since the run was started, resumed or last stalled, and the waits to come.</summary>
    private void Advance(RunStatus next, int sweeps)
    {
        long done = atOtherPoints + sweeps, left = status.Total - done;
        first ??= (Busy, done);
        TimeSpan? remaining = done > first.Value.Done
            ? (Busy - first.Value.Time) / (done - first.Value.Done) * left
            : (plan.Forecast.Duration - plan.Forecast.Waiting - plan.Forecast.Delay) * ((double)left / planned);
        status = next with { Done = done, Remaining = remaining + waitsAhead };
    }
}
