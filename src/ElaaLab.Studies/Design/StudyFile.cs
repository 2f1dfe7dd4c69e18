using System.ComponentModel.DataAnnotations;
using ElaaLab.Formats;
using ElaaLab.Plugins;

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
}
