namespace ElaaLab.Plugins.Simulated;

/// <summary>Takes as long as the real thing would. The simulated receiver learns the element from its request.</summary>
internal sealed class SimulatedSelector(string kind, Func<double, TimeSpan> timeForDistance) : IElementSelector
{
    private Point3? position;

    public DeviceInfo Info { get; } = new($"ElaaLab,simulated {kind}");

    public Task SelectAsync(ArrayElement element, CancellationToken cancellation)
    {
        double distance = position?.DistanceTo(element.Position) ?? 0;
        position = element.Position;
        return Task.Delay(timeForDistance(distance), cancellation);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
