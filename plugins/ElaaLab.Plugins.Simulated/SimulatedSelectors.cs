using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Plugins.Simulated;

internal sealed record SimulatedSwitchOptions
{
    [Description("How long a port takes to settle, in real time.")]
    public TimeSpan Settle { get; init; }
}

internal sealed record SimulatedRailOptions
{
    [Description("How fast the carriage moves, in real time. By default it arrives at once."), Unit("m/s"), Range(1e-6, 1e3)]
    public double? Speed { get; init; }

    [Description("How long the carriage takes to settle, in real time.")]
    public TimeSpan Settle { get; init; }

    public TimeSpan TimeFor(double distance) => Settle + TimeSpan.FromSeconds((distance / Speed) ?? 0);
}

[Plugin("simulated-switch", "A switch in front of the simulated receiver.")]
internal sealed class SimulatedSwitchPlugin : ISelectorPlugin<SimulatedSwitchOptions>
{
    public DevicePlan Plan(SimulatedSwitchOptions options, Bench bench) => new() { TimePerStep = options.Settle, Switches = true };

    public Task<IElementSelector> OpenAsync(SimulatedSwitchOptions options, DeviceContext context, CancellationToken cancellation) =>
        Task.FromResult<IElementSelector>(new SimulatedSelector("switch", _ => options.Settle));
}

[Plugin("simulated-rail", "A rail that carries the simulated receiver's antenna.")]
internal sealed class SimulatedRailPlugin : ISelectorPlugin<SimulatedRailOptions>
{
    public DevicePlan Plan(SimulatedRailOptions options, Bench bench)
    {
        double travel = bench.Array.Positions.Zip(bench.Array.Positions.Skip(1), (from, to) => from.DistanceTo(to)).Sum();
        return new() { TimePerStep = options.TimeFor(travel / bench.Array.Count) };
    }

    public Task<IElementSelector> OpenAsync(SimulatedRailOptions options, DeviceContext context, CancellationToken cancellation) =>
        Task.FromResult<IElementSelector>(new SimulatedSelector("rail", options.TimeFor));
}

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
