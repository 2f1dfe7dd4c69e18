namespace ElaaLab.Simulation;

/// <summary>A wall, floor or ceiling: an endless plane that mirrors the user.</summary>
public sealed record SceneWall : IValidatableObject
{
    /// <summary>Any point of it.</summary>
    public required Point3 Point { get; init; }

    /// <summary>A vector at right angles to it, of any length and either sign.</summary>
    [Unit("")]
    public required Point3 Normal { get; init; }

    /// <summary>The factor on a path's amplitude, at every angle and frequency. It is -1 for metal.</summary>
    [Range(-1.0, 1.0)]
    public double Reflection { get; init; } = -0.5;

    /// <inheritdoc/>
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Point.IsFinite && Normal.IsFinite && Normal.Length > 0
            ? []
            : [new("A wall needs a finite 'point', and a 'normal' that is not zero.")];

    /// <summary>The distance from the wall, which is negative on one side.</summary>
    internal double Distance(Point3 place) => (place - Point).Dot(Normal.Unit());

    internal Point3 Mirror(Point3 place) => place - (Normal.Unit() * (2 * Distance(place)));
}
