using System.Collections.Concurrent;
using System.Diagnostics;

namespace ElaaLab.Campaigns.Running;

/// <summary>Keeps a run's status, and passes what happens to its observers and its log.</summary>
internal sealed class RunMonitor
{
    private readonly CampaignRun run;
    private readonly CampaignPlan plan;
    private readonly RunControl control;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ConcurrentQueue<MeasurementWarning> raised = new();
    private RunStatus status;
    private (TimeSpan Time, long Done)? first;
    private long atOtherPoints;

    public RunMonitor(CampaignRun run, ILogger log)
    {
        (this.run, plan, control, Log, Watch) = (run, run.Plan, run.Control, log, new(() => Busy));
        status = new(RunState.Connecting, null, 0, (long)plan.SweepsPerPoint * plan.Points.Count);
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

    private TimeSpan Busy => clock.Elapsed - control.Idle;

    public void Enter(RunState state, string? error = null) => status = status with { State = state, Error = error };

    /// <summary>
    /// Turns to a point that has <paramref name="sweeps"/> already, when <paramref name="finished"/> others are finished.
    /// </summary>
    public void Begin(CampaignPoint point, int finished, int sweeps)
    {
        atOtherPoints = (long)finished * plan.SweepsPerPoint;
        Advance(status with { State = RunState.Measuring, Point = point }, sweeps);
    }

    /// <summary>Notes that a sweep was stored, and how many the point now has.</summary>
    public void Stored(int sweeps)
    {
        Watch.Stored();
        Advance(status with { LastSweep = DateTimeOffset.UtcNow }, sweeps);
    }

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

    /// <summary>The time left follows from the pace since the run was started or resumed.</summary>
    private void Advance(RunStatus next, int sweeps)
    {
        long done = atOtherPoints + sweeps, left = status.Total - done;
        first ??= (Busy, done);
        TimeSpan? remaining = done > first.Value.Done
            ? (Busy - first.Value.Time) / (done - first.Value.Done) * left
            : plan.Forecast.Duration * left / status.Total;
        status = next with { Done = done, Remaining = remaining };
    }
}
