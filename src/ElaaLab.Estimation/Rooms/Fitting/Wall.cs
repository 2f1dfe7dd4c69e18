namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>A plane that mirrors, from the array's centre.</summary>
/// <param name="Point">A point on it.</param>
/// <param name="Normal">The unit vector into the room.</param>
/// <param name="Image">The path that showed it.</param>
/// <param name="Parent">The path whose source that one's is the image of: as a rule, the line of sight.</param>
/// <param name="IsOriented">False for a floor or a ceiling under a line array, which cannot tell which of the two it is.</param>
internal sealed record Wall(Point3 Point, Point3 Normal, int Image, int Parent, bool IsOriented)
{
    /// <summary>How far a point is in front of it.</summary>
    public double Height(Point3 point) => (point - Point).Dot(Normal);

    public Point3 Mirrored(Point3 point) => point - (Normal * (2 * Height(point)));

    /// <summary>Where the line through two points meets it.</summary>
    public Point3 Crossing(Point3 from, Point3 to) => from + ((to - from) * (Height(from) / (Height(from) - Height(to))));
}
