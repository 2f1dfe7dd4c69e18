namespace ElaaLab.Methods.Waves;

/// <summary>
/// The azimuth, elevation and curvature in which the methods place a source. Sources are taken to lie in the plane of a line or
/// of a level array such as a ring, and in front of a line or of an upright flat array.
/// </summary>
internal sealed record PolarCoordinates(Point3 Centre, Point3 Facing, Point3 Across, bool SeesElevation, bool SeesBehind)
{
    public Point3 Up => Facing.Cross(Across);

    public static PolarCoordinates Of(ArrayFrame frame) => (frame.Rank, frame.Axes[0], frame.Axes[2]) switch
    {
        (1, var along, var facing) => new(frame.Centre, facing, along.Y < 0 ? along * -1 : along, SeesElevation: false, SeesBehind: false),
        (2, _, { Z: > -0.999 and < 0.999 } facing) =>
            new(frame.Centre, facing, new Point3(0, 0, 1).Cross(facing).Unit(), SeesElevation: true, SeesBehind: false),
        _ => new(frame.Centre, new(1, 0, 0), new(0, 1, 0), SeesElevation: frame.Rank == 3, SeesBehind: true),
    };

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

    private Point3 InRoom(Point3 local) => (Facing * local.X) + (Across * local.Y) + (Up * local.Z);
}
