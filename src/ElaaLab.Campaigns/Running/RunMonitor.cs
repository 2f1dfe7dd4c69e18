using System.Collections.Immutable;
using System.Diagnostics;
using ElaaLab.Files;
using ElaaLab.Recordings;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ElaaLab.Campaigns;

/// <summary>Keeps a run's status, and passes what happens to its observers and its log.</summary>
internal sealed class RunMonitor
{
    private readonly Campaign campaign;
    private readonly RunControl control;
    private readonly TimeSpan? forecast;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private ImmutableList<IRunObserver> observers = [];
    private RunStatus status;
    private (TimeSpan Time, long Done)? first;
    private long atOtherPoints;

    public RunMonitor(Campaign campaign, RunControl control, TimeSpan? forecast)
    {
        (this.campaign, this.control, this.forecast, Watch) = (campaign, control, forecast, new(() => Busy));
        status = new(RunState.Connecting, null, 0, (long)campaign.SweepsPerPoint * campaign.Points.Count);
    }

    public ILogger Log { get; set; } = NullLogger.Instance;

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

    public void Subscribe(IRunObserver observer) => ImmutableInterlocked.Update(ref observers, list => list.Add(observer));

    public void Enter(RunState state, string? error = null) => status = status with { State = state, Error = error };

    /// <summary>Turns to a point that has <paramref name="sweeps"/> already, when <paramref name="finished"/> others are finished.</summary>
    public void Begin(CampaignPoint point, int finished, int sweeps)
    {
        atOtherPoints = (long)finished * campaign.SweepsPerPoint;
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
                Warn(status.Point, Warnings.Now(Warnings.Stalled, $"Nothing has been stored for {Durations.Format(time)}.{cause}"));
            }

            told = overdue is not null;
        }
    }

    public void Warn(CampaignPoint? point, params IEnumerable<MeasurementWarning> warnings)
    {
        foreach (MeasurementWarning warning in warnings)
        {
            Log.LogWarning("{Point}: {Warning}", point?.Name ?? campaign.Name, warning.ToString());
            Publish(new WarningRaised(point, warning with { Time = warning.Time ?? DateTimeOffset.UtcNow }));
        }
    }

    public void Publish(RunEvent happening)
    {
        foreach (IRunObserver observer in observers)
        {
            try
            {
                observer.Notice(happening);
            }
            catch (Exception error)
            {
                Log.LogError(error, "{Observer} failed, and the run goes on", observer.GetType().Name);
            }
        }
    }

    /// <summary>The time left follows from the pace since the run was started or resumed.</summary>
    private void Advance(RunStatus next, int sweeps)
    {
        long done = atOtherPoints + sweeps, left = status.Total - done;
        first ??= (Busy, done);
        TimeSpan? remaining = done > first.Value.Done
            ? (Busy - first.Value.Time) / (done - first.Value.Done) * left
            : forecast * left / status.Total;
        status = next with { Done = done, Remaining = remaining };
    }
}
