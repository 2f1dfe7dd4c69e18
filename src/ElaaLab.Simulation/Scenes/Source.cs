using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Simulation;

/// <summary>The user or a scatterer: at a position, or at a range and angle from the array's centre.</summary>
internal sealed record Source : IValidatableObject
{
    [Unit("m"), Range(1e-6, 1e7)]
    public double? Range { get; init; }

    [Unit("rad")]
    public double Angle { get; init; }

    [Unit("rad")]
    public double Elevation { get; init; }

    public Point3? Position { get; init; }

    /// <summary>The path's magnitude at the array's centre.</summary>
    [Range(0.0, 1e12)]
    public double Gain { get; init; } = 1;

    /// <summary>The phase of the paper's g; drawn from the seed if null.</summary>
    [Unit("rad")]
    public double? Phase { get; init; }

    public IReadOnlyList<ElementRange> Blocked { get; init; } = [];

    public IsingDraw? Ising { get; init; }

    public Point3 Locate(ArrayGeometry array) => Position ?? array.Centre + Point3.FromPolar(Range ?? 0, Angle, Elevation);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Position is null ? Range is null : Range is not null || Angle != 0 || Elevation != 0)
        {
            yield return new("Give either 'position', or 'range' and 'angle'.");
        }
    }
}
