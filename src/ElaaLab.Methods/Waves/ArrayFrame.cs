namespace ElaaLab.Methods.Waves;

/// <summary>
/// The axes in which an array measures directions, and which directions it can tell apart. Sources are taken to lie
/// in the plane of a line or of a level array such as a ring, and in front of a line or of an upright flat array.
/// </summary>
internal sealed record ArrayFrame(Point3 Centre, Point3 Facing, Point3 Across, bool SeesElevation, bool SeesBehind)
{
    /// <summary>An array is a line, or flat, if no element strays by more than this share of the aperture.</summary>
    private const double Flatness = 1e-3;

    private static readonly Point3 X = new(1, 0, 0), Y = new(0, 1, 0), Z = new(0, 0, 1);

    public Point3 Up => Facing.Cross(Across);

    public static ArrayFrame Of(ArrayGeometry geometry)
    {
        Point3[] offsets = [.. geometry.Positions.Select(p => p - geometry.Centre)];
        double tolerance = Flatness * geometry.Aperture;
        Point3 axis = Unit(offsets.MaxBy(p => p.Length)), normal = offsets.Select(axis.Cross).MaxBy(p => p.Length);
        if (normal.Length <= tolerance)
        {
            Point3 ahead = Math.Abs(axis.X) < 0.99 ? X : Y;
            return new(geometry.Centre, Unit(ahead - (axis * axis.Dot(ahead))), axis.Y < 0 ? axis * -1 : axis, false, false);
        }

        normal = Unit(normal.X < 0 ? normal * -1 : normal);
        bool flat = offsets.All(p => Math.Abs(p.Dot(normal)) <= tolerance);
        return flat && Math.Abs(normal.Z) < 0.999
            ? new(geometry.Centre, normal, Unit(Z.Cross(normal)), SeesElevation: true, SeesBehind: false)
            : new(geometry.Centre, X, Y, SeesElevation: !flat, SeesBehind: true);
    }

    /// <summary>The unit vector towards a wave's source.</summary>
    public Point3 Direction(Wave wave) => InRoom(Point3.FromPolar(1, wave.Azimuth, wave.Elevation));

    public Point3 DirectionByAzimuth(Wave wave) => InRoom(Point3.FromPolar(Math.Cos(wave.Elevation), wave.Azimuth + (Math.PI / 2)));

    public Point3 DirectionByElevation(Wave wave) =>
        SeesElevation ? InRoom(Point3.FromPolar(1, wave.Azimuth, wave.Elevation + (Math.PI / 2))) : default;

    public Point3 Position(Wave wave) => Centre + (Direction(wave) * (1 / wave.Curvature));

    /// <summary>How the source moves with each of the wave's <see cref="Wave.PlaceUnknowns"/>.</summary>
    public Point3[] PositionSlopes(Wave wave)
    {
        double range = 1 / wave.Curvature;
        return [DirectionByAzimuth(wave) * range, DirectionByElevation(wave) * range, Direction(wave) * (-range * range)];
    }

    /// <summary>The wave from a source, with no length and no gain.</summary>
    public Wave WaveFrom(Point3 source)
    {
        Point3 way = source - Centre;
        double elevation = Math.Asin(Math.Clamp(way.Dot(Up) / way.Length, -1, 1));
        return new(Math.Atan2(way.Dot(Across), way.Dot(Facing)), elevation, 1 / way.Length, 0, 0);
    }

    /// <summary>The same wave, mirrored to the front if the array cannot tell front from back.</summary>
    public Wave InFront(Wave wave) =>
        SeesBehind || Direction(wave).Dot(Facing) >= 0 ? wave : wave with { Azimuth = Math.PI - wave.Azimuth };

    private static Point3 Unit(Point3 p) => p * (1 / p.Length);

    private Point3 InRoom(Point3 local) => (Facing * local.X) + (Across * local.Y) + (Up * local.Z);
}
