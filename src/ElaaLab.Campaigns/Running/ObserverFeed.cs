using System.Threading.Channels;

namespace ElaaLab.Campaigns.Running;

/// <summary>
/// Hands a run's events to one observer, on a thread of its own, since an observer that blocks must not use up the pool's.
/// </summary>
internal sealed class ObserverFeed
{
    private const long MostWaitingBytes = 64 << 20;
    private const int MostFailuresTold = 5;

    private readonly Channel<Action> waiting = Channel.CreateUnbounded<Action>(new() { AllowSynchronousContinuations = true });
    private readonly List<string> failures = [];
    private readonly IRunObserver observer;
    private readonly RunMonitor monitor;
    private readonly CancellationToken abandoned;
    private readonly bool wantsSweeps;
    private long waitingBytes;
    private bool hasMissed;

    public ObserverFeed(IRunObserver observer, RunMonitor monitor, CancellationToken abandoned)
    {
        (this.observer, this.monitor, this.abandoned, wantsSweeps) = (observer, monitor, abandoned, observer.WantsSweeps);
        new Thread(Deliver) { IsBackground = true, Name = Name }.Start();
    }

    /// <summary>What the observer calls itself, or else its class.</summary>
    public string Name => $"{observer}" is var name && name != observer.GetType().ToString() ? name : observer.GetType().Name;

    public bool WritesOutput => observer is IOutputWriter;

    /// <summary>Whether the run has stopped waiting for it.</summary>
    public bool IsGivenUp { get; set; }

    /// <summary>The first few different things that the observer has thrown. Read it once the observer has caught up.</summary>
    public IReadOnlyList<string> Failures => failures;

    public void Add(RunEvent happening)
    {
        long bytes = happening is SweepStored sweep ? 100 + (16L * sweep.Trace.Length) : 0;
        if (bytes == 0 || (wantsSweeps && Interlocked.Read(ref waitingBytes) < MostWaitingBytes))
        {
            Interlocked.Add(ref waitingBytes, bytes);
            waiting.Writer.TryWrite(() => Observe(happening, bytes));
        }
        else if (wantsSweeps && !Interlocked.Exchange(ref hasMissed, true))
        {
            monitor.Warn(null, Warnings.Now(WarningCodes.Observer, $"{Name} is far behind, and misses sweeps. They are all stored."));
        }
    }

    /// <summary>Completes once the observer has taken all that was added so far.</summary>
    public Task CatchUpAsync()
    {
        var caughtUp = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting.Writer.TryWrite(caughtUp.SetResult);
        return caughtUp.Task;
    }

    /// <summary>Lets the thread end once it has delivered what is waiting.</summary>
    public void Close() => waiting.Writer.TryComplete();

    private void Deliver()
    {
        while (waiting.Reader.WaitToReadAsync(CancellationToken.None).AsTask().Result && waiting.Reader.TryRead(out Action? next))
        {
            next();
        }
    }

    private void Observe(RunEvent happening, long bytes)
    {
        Interlocked.Add(ref waitingBytes, -bytes);
        try
        {
            observer.ObserveAsync(happening, abandoned).GetAwaiter().GetResult();
        }
        catch (Exception error)
        {
            // After a stop, a failure is only the work being cut short.
            if (!abandoned.IsCancellationRequested && failures.Count < MostFailuresTold && !failures.Contains(error.Message))
            {
                failures.Add(error.Message);
                monitor.Log.LogError(error, "{Observer} failed", Name);
                monitor.Warn(null, Warnings.Now(WarningCodes.Observer, $"{Name} failed, and the sweeps are unaffected. {error.Message}"));
            }
        }
    }
}
