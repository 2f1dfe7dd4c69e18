using System.Collections.Immutable;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace ElaaLab.Campaigns;

/// <summary>Keeps a run's status, and passes what happens to its observers and its log.</summary>
internal sealed class RunMonitor(Campaign campaign, RunControl control, TimeSpan? forecast)
{
    private readonly Stopwatch clock = new();
    private ImmutableList<IRunObserver> observers = [];
    private RunStatus status = new(RunState.Connecting, null, 0, (long)campaign.SweepsPerPoint * campaign.Points.Count);
    private (TimeSpan Time, long Done)? first;

    public ILogger Log { get; set; } = NullLogger.Instance;

    public RunStatus Status => (control.Prompt, status) switch
    {
        (_, { State: >= RunState.Finishing } over) => over,
        ({ } prompt, var now) => now with { State = RunState.Waiting, Prompt = prompt },
        (_, var now) => control.IsPaused ? now with { State = RunState.Paused } : now,
    };

    public void Subscribe(IRunObserver observer) => ImmutableInterlocked.Update(ref observers, list => list.Add(observer));

    public void Enter(RunState state, string? error = null) => status = status with { State = state, Error = error };

    /// <summary>
    /// Sets the point and how many of its sweeps exist. The time left follows from the pace since the first of this session.
    /// </summary>
    public void Advance(CampaignPoint point, int sweeps)
    {
        clock.Start();
        long done = ((long)point.Index * campaign.SweepsPerPoint) + sweeps, left = status.Total - done;
        TimeSpan busy = clock.Elapsed - control.Idle;
        first ??= (busy, done);
        TimeSpan? remaining = done > first.Value.Done
            ? (busy - first.Value.Time) / (done - first.Value.Done) * left
            : forecast * left / status.Total;
        status = status with { State = RunState.Measuring, Point = point, Done = done, Remaining = remaining };
    }

    public void Complete() => status = status with { State = RunState.Finishing, Done = status.Total, Remaining = TimeSpan.Zero };

    public void Warn(CampaignPoint? point, string text, params IReadOnlyList<int> elements)
    {
        Log.LogWarning("{Point}: {Warning}", point?.Name ?? campaign.Name, text);
        Publish(new WarningRaised(point, text, elements));
    }

    public void WarnOfEach(CampaignPoint? point, IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            Warn(point, text);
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
}
