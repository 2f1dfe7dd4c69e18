namespace ElaaLab.Plugins.Simulated;

internal sealed class SimulatedReceiver(SimulatedReceiverOptions options, DeviceContext context) : IArrayReceiver, ISimulation
{
    private readonly SimulatedBench bench = new(options.Scene, context.Bench.Array, context.Bench.Snapshots)
    {
        Chain = options.Chain,
        Points = context.Bench.Points,
        Transmitters = context.Bench.Transmitters,
    };

    private readonly FaultInjector faults = new(options.Faults, options.Scene.Seed, context);

    public DeviceInfo Info { get; } = new("ElaaLab,simulated receiver") { Settings = Settings(context.Bench.Sweep) };

    public IReadOnlyList<double> Frequencies { get; } = context.Bench.Sweep.Frequencies();

    public IReadOnlyList<string> Parameters { get; } = [.. options.Parameters.Select(name => name.ToUpperInvariant())];

    public bool AbsoluteDelays => !options.Chain.AddsDelay;

    public IReadOnlyList<PathTruth> TruthAt(int point) => bench.Truth(Frequencies, point);

    public async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) =>
        (await MeasureAsync([request], cancellation))[0];

    public async Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation)
    {
        Task pace = Task.Delay(options.SweepTime, cancellation);
        Sweep[] sweeps = [.. requests.Select(request => faults.Strike(request, Measure))];
        await pace;
        return sweeps;
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static Dictionary<string, string> Settings(SweepSettings sweep) =>
        new (string Name, double? Value)[]
        {
            ("if_bandwidth_hz", sweep.IfBandwidth),
            ("power_dbm", sweep.Power),
            ("averages", sweep.Averages),
        }
            .Where(setting => setting.Value is not null)
            .ToDictionary(setting => setting.Name, setting => FormattableString.Invariant($"{setting.Value}"));

    private Sweep Measure(SweepRequest request) => new([.. Parameters.Select(parameter => bench.Sweep(request, Frequencies, parameter))]);
}
