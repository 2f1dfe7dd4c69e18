using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Studies.Design;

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
