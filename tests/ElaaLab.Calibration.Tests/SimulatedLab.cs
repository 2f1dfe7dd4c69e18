using ElaaLab.Plugins;
using ElaaLab.Recordings;
using ElaaLab.Simulation;

namespace ElaaLab.Calibration.Tests;

/// <summary>A simulated switch that can be calibrated and scanned, snapshot by snapshot, without the campaign runner.</summary>
internal sealed record SimulatedLab(Scene Scene, RfChain Chain, ArrayGeometry Array, IReadOnlyList<double> Frequencies)
    : IStandardsBench, IOperator
{
    public static readonly RfChain Cables = new()
    {
        CableDelay = 30e-9,
        PortDelay = 3e-9,
        PortGain = 3,
        PortPhase = Math.PI,
        CalibrationSnr = 300,
    };

    /// <summary>A small bench without noise.</summary>
    public static SimulatedLab Quiet =>
        new(
            new() { Snr = null, User = new() { Range = 3, Angle = 0.3 } },
            Cables,
            ArrayGeometry.Line(8, 0.005),
            FrequencyGrid.Even(27e9, 28e9, 51));

    public int Snapshots { get; init; } = 1;

    public IReadOnlyList<string> Parameters { get; init; } = ["S21"];

    public List<string> Prompts { get; init; } = [];

    /// <summary>The number of prompts after which the operator gives up.</summary>
    public int Patience { get; init; } = int.MaxValue;

    /// <summary>The prompt, counted from 1, after which a connector is loose.</summary>
    public int? LooseAfter { get; init; }

    public RecordingHeader Header => new(Array, Frequencies, Snapshots) { Parameters = Parameters };

    public IOperator Person => this;

    public IReadOnlyList<string> Setups { get; init; } = ["setup"];

    public Task PromptAsync(string instruction, CancellationToken cancellation)
    {
        Prompts.Add(Prompts.Count < Patience ? instruction : throw new OperationCanceledException());
        return Task.CompletedTask;
    }

    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) =>
        Task.FromResult(new Sweep([.. Parameters.Select(parameter =>
            Bench().Sweep(request, Frequencies, parameter).Select(value => Prompts.Count == LooseAfter ? value / 100 : value).ToArray())]));

    public Task<RfCalibration> BackToBackAsync(StoredSteps? steps = null, int sweeps = 2) =>
        new BackToBackMethod { Attenuation = 20 }.GuideAsync(this, new() { Steps = steps, Sweeps = sweeps });

    /// <summary>The raw sweeps of a point, with element 1 visited at the start, at the end and so many sweeps apart.</summary>
    public RecordingContent Scan(int? visitEvery = null, int point = 0)
    {
        SimulatedBench bench = Bench();
        int Step(int snapshot, int element) => (snapshot * Array.Count) + element;
        SweepSource[] raw = [.. Parameters.Select(SweepSource (parameter) => (snapshot, element, sweep) =>
            bench.Sweep(new(point, snapshot, Array[element]) { Step = Step(snapshot, element) }, Frequencies, parameter).CopyTo(sweep))];
        return new(new(Array, Frequencies, Snapshots) { Parameters = Parameters, AbsoluteDelays = !Chain.AddsDelay }, raw[0])
        {
            Raw = raw,
            Stamp = (snapshot, element) => new SweepStamp(default, Step(snapshot, element)),
            ReferenceCount = (Array.Count * Snapshots / visitEvery) + 1 ?? 0,
            Reference = j => new(
                0,
                new(default, j * visitEvery!.Value),
                bench.Sweep(new(point, 0, Array[0]) { Step = j * visitEvery.Value, IsReference = true }, Frequencies)),
        };
    }

    /// <summary>The largest difference between a channel and the scene as an ideal bench without noise would show it.</summary>
    public double ErrorOf(RecordingContent content) => content.ReadChannel().Samples.ToArray()
        .Zip(
            (this with { Chain = new(), Scene = Scene with { Snr = null } }).Scan().ReadChannel().Samples.ToArray(),
            (a, b) => (a - b).Magnitude).Max();

    private SimulatedBench Bench() => new(Scene, Array, Snapshots) { Chain = Chain };
}
