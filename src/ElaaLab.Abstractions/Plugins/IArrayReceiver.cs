namespace ElaaLab.Plugins;

/// <summary>
/// A receiver that measures several elements in one call. With several <see cref="DevicePlan.Channels"/>, a call holds the requests of
/// one trigger, at most one for each <see cref="SweepRequest.Channel"/>, and the call for a single sweep may name any channel. One that
/// <see cref="DevicePlan.ReachesAllElements"/> is given whole snapshots, if the campaign has no selector.
/// </summary>
public interface IArrayReceiver : IReceiver
{
    /// <summary>Measures several elements of one snapshot at once, and returns a sweep for each request, in their order.</summary>
    Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation);
}
