using System.ComponentModel.DataAnnotations;
using ElaaLab.Formats;
using ElaaLab.Plugins;
using ElaaLab.Priors;

namespace ElaaLab.Studies.Design;

/// <summary>The keys of a study file. It is bound once for each value of <see cref="Vary"/>.</summary>
internal sealed record StudyFile
{
    public string? Name { get; init; }

    public required SweepSettings Sweep { get; init; }

    public required ArraySection Array { get; init; }

    [Range(1, 100_000)]
    public int Snapshots { get; init; } = 1;

    public required Scene Scene { get; init; }

    /// <summary>The prior that the methods are given: a file, or the name of a shipped one.</summary>
    public string? Prior { get; init; }

    /// <summary>Whether the methods are told that a delay is a distance through the air.</summary>
    public bool AbsoluteDelays { get; init; }

    /// <summary>Whether the methods are told the number of paths, as the paper assumes.</summary>
    public bool KnownPathCount { get; init; } = true;

    public required Variation Vary { get; init; }

    /// <summary>By default, all.</summary>
    public IReadOnlyList<YamlValue>? Methods { get; init; }

    [Range(1, Study.MostTrials)]
    public int Trials { get; init; } = 100;

    /// <summary>Checks the keys against each other and the array. A prior file is looked for in <paramref name="folder"/>.</summary>
    public Setting ToSetting(ArrayGeometry geometry, string folder)
    {
        if (geometry.Aperture == 0)
        {
            throw new InputException("The array needs elements at two places or more.");
        }

        if ((double)Snapshots * geometry.Count * Sweep.Points > ChannelData.MaxSamples)
        {
            throw new InputException(
                $"A trial has more than the limit of {ChannelData.MaxSamples} samples. Use fewer elements, points or snapshots.");
        }

        // A bench brings the faults of its scene out now, and not on a node of a cluster.
        int paths = new SimulatedBench(Scene, geometry).Truth(Sweep.Frequencies()).Count;
        if (KnownPathCount && paths > JointEstimator.MaxPaths)
        {
            throw new InputException(
                $"The methods fit at most {JointEstimator.MaxPaths} paths. Use fewer, or set known_path_count: false.");
        }

        if (Scene.Sources.Any(source => source.Gain == 0))
        {
            throw new InputException("A path with a gain of 0 cannot be found. Remove it from the scene.");
        }

        IsingPrior? prior = Prior is null ? null : PriorFile.Load(Prior, folder).For(geometry);
        return new Setting(Scene, geometry, Sweep.Frequencies(), Snapshots)
        {
            AbsoluteDelays = AbsoluteDelays,
            Options = new() { Paths = KnownPathCount ? paths : null, Prior = prior, Threads = 1 },
        };
    }
}
