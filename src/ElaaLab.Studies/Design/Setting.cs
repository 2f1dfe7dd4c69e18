namespace ElaaLab.Studies.Design;

/// <summary>Everything that a trial needs at one of a study's values.</summary>
internal sealed record Setting(Scene Scene, ArrayGeometry Geometry, double[] Frequencies, int Snapshots)
{
    public bool AbsoluteDelays { get; init; }

    public EstimatorOptions Options { get; init; } = new();

    /// <summary>A trial's channel. It depends on the scene's seed and the trial's number alone.</summary>
    public SimulatedChannel Simulate(int trial) =>
        (Scene with { Seed = (long)(new KeyedRandom("trial", Scene.Seed, trial).Uniform() * long.MaxValue) })
            .Simulate(Geometry, Frequencies, Snapshots, AbsoluteDelays);
}
