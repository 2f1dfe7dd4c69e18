namespace ElaaLab.Plugins.Simulated;

internal sealed record SimulatedReceiverOptions : IValidatableObject
{
    [Description("The user, the scatterers, the SNR and the blockage.")]
    public required Scene Scene { get; init; }

    [Description("Cable delay, port gains and phases, drift and mismatch.")]
    public RfChain Chain { get; init; } = new();

    [Description("The traces of each sweep, from S21, S11, S12 and S22. The first is the channel."), MinLength(1)]
    public IReadOnlyList<string> Parameters { get; init; } = ["S21"];

    [Description("How long a sweep takes in real time.")]
    public TimeSpan SweepTime { get; init; }

    [Description("How many elements it measures in one trigger. By default it reaches the whole array, or one through a selector.")]
    [Range(2, ArrayGeometry.MaxElements)]
    public int? Channels { get; init; }

    [Description("Faults to inject.")]
    public IReadOnlyList<Fault> Faults { get; init; } = [];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Parameters.Except(SimulatedBench.Parameters, StringComparer.OrdinalIgnoreCase).Select(unknown =>
            new ValidationResult($"'{unknown}' is not one of {string.Join(", ", SimulatedBench.Parameters)}.", [nameof(Parameters)]));
}

[Plugin("simulated", "The paper's signal model: a whole array, or one receiver behind a selector.")]
internal sealed class SimulatedReceiverPlugin : IReceiverPlugin<SimulatedReceiverOptions>
{
    public DevicePlan Plan(SimulatedReceiverOptions options, Bench bench)
    {
        // A bench refuses a scene that does not fit the array.
        var simulated = new SimulatedBench(options.Scene, bench.Array) { Transmitters = [.. bench.Transmitters.Distinct()] };
        for (int place = 0; place < simulated.Transmitters.Count; place++)
        {
            simulated.Truth([bench.Sweep.Start], place);
        }

        if (options.Scene.ClearAt.Except(bench.Points, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"'clear_at' names '{unknown}', and the campaign's points are {string.Join(", ", bench.Points)}.");
        }

        return new()
        {
            TimePerStep = options.SweepTime,
            Parameters = options.Parameters.Count,
            Channels = options.Channels ?? 1,
            ReachesAllElements = options.Channels is null,
        };
    }

    public Task<IReceiver> OpenAsync(SimulatedReceiverOptions options, DeviceContext context, CancellationToken cancellation) =>
        Task.FromResult<IReceiver>(new SimulatedReceiver(options, context));
}
