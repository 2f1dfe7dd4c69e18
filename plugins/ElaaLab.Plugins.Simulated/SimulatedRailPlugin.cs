namespace ElaaLab.Plugins.Simulated;

internal sealed record SimulatedRailOptions
{
    [Description("How fast the carriage moves, in real time. By default it arrives at once."), Unit("m/s"), Range(1e-6, 1e3)]
    public double? Speed { get; init; }

    [Description("How long the carriage takes to settle, in real time.")]
    public TimeSpan Settle { get; init; }

    public TimeSpan TimeFor(double distance) => Settle + TimeSpan.FromSeconds((distance / Speed) ?? 0);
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
