using System.Collections.Concurrent;

namespace ElaaLab.Emulators;

internal enum Fault
{
    None,

    /// <summary>The link is closed in place of the data.</summary>
    Drop,

    /// <summary>The sweep's end is reported after the client has given up.</summary>
    LateCompletion,

    /// <summary>The data comes after the client has given up.</summary>
    LateData,

    /// <summary>Half of the data comes.</summary>
    Cut,

    /// <summary>The stage's controller restarts as the sweep begins, and its carriage slips.</summary>
    StageReset,
}

/// <summary>Decides which sweeps go wrong, and how.</summary>
/// <param name="rate">The share of sweeps that go wrong.</param>
/// <param name="seed">Fixes which.</param>
internal sealed class Faults(double rate = 0, long seed = 1)
{
    private readonly KeyedRandom random = new("faults", seed);
    private readonly ConcurrentQueue<Fault> scheduled = new();
    private readonly ConcurrentDictionary<Fault, int> counts = new();

    /// <summary>How late a late reply is.</summary>
    public TimeSpan Lateness { get; init; } = TimeSpan.FromSeconds(6);

    /// <summary>Restarts the stage, if there is one that can recover.</summary>
    public Action? ResetStage { get; set; }

    public IReadOnlyDictionary<Fault, int> Injected => counts;

    /// <summary>Fixes what happens to the next sweeps, in order.</summary>
    public void Schedule(params Fault[] faults) => Array.ForEach(faults, scheduled.Enqueue);

    /// <summary>Called as each sweep begins.</summary>
    public Fault Draw()
    {
        Fault last = ResetStage is null ? Fault.Cut : Fault.StageReset;
        Fault fault = scheduled.TryDequeue(out Fault next)
            ? next
            : random.Uniform() < rate ? (Fault)(1 + (int)(random.Uniform() * (int)last)) : Fault.None;
        if (fault != Fault.None)
        {
            counts.AddOrUpdate(fault, 1, (_, count) => count + 1);
        }

        if (fault == Fault.StageReset)
        {
            ResetStage?.Invoke();
        }

        return fault;
    }
}
