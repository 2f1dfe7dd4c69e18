namespace ElaaLab.Campaigns;

/// <summary>
/// Watches runs. It gets each run's events in order, one at a time and on a thread of its own, so it may be slow or fail: the run
/// measures on, and warns of a failure. When a run is over, it has 30 s to catch up.
/// </summary>
public interface IRunObserver
{
    /// <summary>Whether it is given <see cref="SweepStored"/>. If it falls 64 MB behind, it misses some, with a warning.</summary>
    bool WantsSweeps => true;

    /// <summary>Takes the next event. The token is cancelled once the run is stopped or has failed, and events still follow.</summary>
    Task ObserveAsync(RunEvent happening, CancellationToken cancellation);
}
