namespace ElaaLab;

/// <summary>A position or displacement in metres.</summary>
/// <param name="X">The way a line or grid array faces.</param>
/// <param name="Y">The axis of a line array.</param>
/// <param name="Z">Height.</param>
public readonly record struct Point3(double X, double Y, double Z)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Whether no coordinate is NaN or infinite.</summary>
    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    /// <summary>Adds two displacements.</summary>
    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The displacement from <paramref name="b"/> to <paramref name="a"/>.</summary>
    public static Point3 operator -(Point3 a, Point3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>Scales a displacement.</summary>
    public static Point3 operator *(Point3 a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    /// <summary>The point at a range, an angle from +x towards +y and an elevation towards +z, both in radians.</summary>
    public static Point3 FromPolar(double range, double angle, double elevation = 0) =>
        new Point3(Math.Cos(elevation) * Math.Cos(angle), Math.Cos(elevation) * Math.Sin(angle), Math.Sin(elevation)) * range;

    /// <summary>The scalar product.</summary>
    public double Dot(Point3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    /// <summary>The vector product.</summary>
    public Point3 Cross(Point3 other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>The vector of length 1 in this direction, or zero if this is zero.</summary>
    public Point3 Unit() => this * (1 / Math.Max(Length, 1e-300));

    /// <summary>The distance to another point.</summary>
    public double DistanceTo(Point3 other) => (this - other).Length;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({X:G6}, {Y:G6}, {Z:G6}) m");
}
