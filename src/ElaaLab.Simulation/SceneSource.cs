namespace ElaaLab.Simulation;

/// <summary>The user or a scatterer: at a position, or at a range and angle from the array's centre.</summary>
public sealed record SceneSource : IValidatableObject
{
    /// <summary>The distance from the array's centre, in metres.</summary>
    [Unit("m"), Range(1e-6, 1e7)]
    public double? Range { get; init; }

    /// <summary>The angle from +x towards +y, in radians.</summary>
    [Unit("rad")]
    public double Angle { get; init; }

    /// <summary>The angle from the x-y plane towards +z, in radians.</summary>
    [Unit("rad")]
    public double Elevation { get; init; }

    /// <summary>Where it is, in place of a range and angles.</summary>
    public Point3? Position { get; init; }

    /// <summary>The path's magnitude at the array's centre.</summary>
    [Range(0.0, 1e12)]
    public double Gain { get; init; } = 1;

    /// <summary>The phase of the paper's g, in radians; drawn from the seed if null.</summary>
    [Unit("rad")]
    public double? Phase { get; init; }

    /// <summary>The elements that never see this path.</summary>
    public IReadOnlyList<ElementRange> Blocked { get; init; } = [];

    /// <summary>Draws this path's blockage, in place of the scene's prior.</summary>
    public IsingDraw? Ising { get; init; }

    /// <summary>Where it is, in the coordinates of an array's elements.</summary>
    public Point3 Locate(ArrayGeometry array) => Position ?? array.Centre + Point3.FromPolar(Range ?? 0, Angle, Elevation);

    /// <inheritdoc/>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        (Position is null ? Range is null : Range is not null || Angle != 0 || Elevation != 0)
            ? [new("Give either 'position', or 'range' and 'angle'.")]
            : [];
}
