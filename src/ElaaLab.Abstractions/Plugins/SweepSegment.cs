using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Plugins;

/// <summary>One band of a segmented sweep, with evenly spaced frequencies.</summary>
/// <param name="Start">The first frequency in Hz.</param>
/// <param name="Stop">The last frequency in Hz.</param>
/// <param name="Points">The number of frequencies.</param>
public sealed record SweepSegment(
    [property: Unit("Hz"), Range(1, 1e15)] double Start,
    [property: Unit("Hz"), Range(1, 1e15)] double Stop,
    [property: Range(1, FrequencyGrid.MaxPoints)] int Points) : IValidatableObject
{
    /// <summary>Its frequencies in Hz.</summary>
    public double[] Frequencies() => FrequencyGrid.Even(Start, Stop, Points);

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) => Problems();

    internal IEnumerable<ValidationResult> Problems()
    {
        if (Points == 1 ? Stop != Start : Stop <= Start)
        {
            yield return new("'stop' must be above 'start', or equal to it for a single point.", [nameof(Stop)]);
        }
    }
}
