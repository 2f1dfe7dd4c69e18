using System.ComponentModel.DataAnnotations;
using ElaaLab.Campaigns;
using ElaaLab.Files;
using ElaaLab.Plugins;
using ElaaLab.Simulation;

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

/// <summary>What a study varies.</summary>
internal sealed record Variation : IValidatableObject
{
    /// <summary>A dotted key of the study file, such as <c>scene.snr</c>.</summary>
    [MaxLength(200)]
    public required string Key { get; init; }

    [MinLength(1, ErrorMessage = "'values' needs at least one value."), MaxLength(1000)]
    public required IReadOnlyList<YamlValue> Values { get; init; }

    /// <summary>The value at which the positions and the blockage are drawn. By default, the middle one.</summary>
    public YamlValue? Show { get; init; }

    /// <summary>The name on the figures' axis, without the unit.</summary>
    public string? Label { get; init; }

    /// <summary>What tables and figures call each value, for values that are whole sections.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Names is null || Names.Count == Values.Count
            ? []
            : [new($"'names' needs one name for each of the {Values.Count} values.", [nameof(Names)])];
}
