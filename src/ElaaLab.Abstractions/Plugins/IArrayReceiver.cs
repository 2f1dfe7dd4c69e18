namespace ElaaLab.Plugins;

/// <summary>A receiver with a channel for every element. A campaign without a selector takes each snapshot in one call.</summary>
public interface IArrayReceiver : IReceiver
{
    /// <summary>Measures several elements of one snapshot at once, and returns a sweep for each request, in their order.</summary>
    Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation);
}
