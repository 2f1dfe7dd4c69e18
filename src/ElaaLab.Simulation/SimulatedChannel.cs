namespace ElaaLab.Simulation;

/// <summary>A channel that <see cref="Scene.Simulate"/> made, and what is true of it.</summary>
public sealed class SimulatedChannel
{
    private readonly SceneModel model;

    internal SimulatedChannel(Scene scene, SimulatedBench bench, IReadOnlyList<double> frequencies, bool absoluteDelays) =>
        (Scene, Channel, Truth, model) = (scene, bench.Channel(frequencies, 0, absoluteDelays), bench.Truth(frequencies), bench.ModelAt(0));

    /// <summary>What was simulated.</summary>
    public Scene Scene { get; }

    /// <summary>The sweeps, with noise.</summary>
    public ChannelData Channel { get; }

    /// <summary>The paths: those of <see cref="Scene.Sources"/>, then the images in the walls.</summary>
    public IReadOnlyList<PathTruth> Truth { get; }

    /// <summary>A path's amplitude (alpha), which is 1 where nothing disturbs it, at a frequency in Hz. Indices count from 0.</summary>
    public Complex Amplitude(int path, int snapshot, int element, double frequency) =>
        model.Amplitude(path, snapshot, Channel.Geometry[element], frequency);
}
