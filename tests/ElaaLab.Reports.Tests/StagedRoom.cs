using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Simulation;

namespace ElaaLab.Reports.Tests;

/// <summary>Simulated rooms whose own walls, bounces and blockers stand in for those of an estimate.</summary>
internal static class StagedRoom
{
    /// <summary>Three walls, a scatterer, and a person who walks across the line of sight.</summary>
    public static Scene Office { get; } = new()
    {
        User = new() { Position = new(4, 0.6, 0) },
        Scatterers = [new() { Position = new(2.5, -1.8, 0), Gain = 0.25 }],
        Walls = [Wall(new(7, 0, 0), new(1, 0.2, 0)), Wall(new(0, 3, 0), new(-0.2, 1, 0)), Wall(new(0, -3, 0), new(-0.2, 1, 0))],
        Bounces = 2,
        Diffuse = new() { Power = -8, Decay = 10e-9 },
        Screens = [new() { Centre = new(1.2, 0.18, 0), Width = 0.3, Walk = new(0, 1.6, 0) }],
    };

    /// <summary>The same with a floor and a ceiling.</summary>
    public static Scene Box { get; } =
        Office with { Walls = [.. Office.Walls, Wall(new(0, 0, -1.2), new(0, 0, 1)), Wall(new(0, 0, 1.6), new(0, 0, 1))] };

    /// <summary>With several snapshots the blockers are tracked.</summary>
    public static ReportSection Section(ArrayGeometry array, double[] frequencies, Scene scene, int snapshots = 1)
    {
        ReportSection section = Staged.Section(array, frequencies, scene, snapshots);
        Point3 user = scene.User.Position!.Value;
        PathEstimate[] paths = [.. section.Paths.OrderByDescending(path => path.Gain.Magnitude)];
        SceneWall[][] met = [.. paths.Select(path =>
            Sequences(scene, scene.Bounces)
                .FirstOrDefault(walls => Bounces(walls, user, array.Centre, path.Position!.Value) is not null, []))];
        BlockerEstimate[] BlockersAt(double time) => [.. scene.Screens.Select(screen => new BlockerEstimate
        {
            Position = screen.Centre + (screen.Walk * time),
            PositionCovariance = [4e-4, 5e-5, 0, 5e-5, 2e-5, 0, 0, 0, 0],
            Width = screen.Width,
            WidthSigma = 0.004,
            Paths = [0],
        })];
        SnapshotEstimate Snapshot(BlockerEstimate[] blockers) => new(
            [.. paths.Select(path =>
                array.Positions.Select(at => blockers.Any(b => Hides(b, at, path.Position!.Value)) ? 0.0 : 1).ToArray())],
            blockers);
        return section with
        {
            Estimate = section.Estimate! with
            {
                Paths = [.. paths.Select((path, index) => path with
                {
                    Bounces = Bounces(met[index], user, array.Centre, path.Position!.Value) ?? [],
                    PositionCovariance = [.. path.PositionCovariance!.Select(value => value / 100)],
                })],
                Walls = [.. scene.Walls.Select(wall => new WallEstimate
                {
                    Point = (user + Mirrored(user, wall)) * 0.5,
                    Normal = (user - Mirrored(user, wall)).Unit(),
                    Sigma = 0.002,
                    Paths = [.. Enumerable.Range(0, paths.Length).Where(index => met[index].Contains(wall))],
                })],
                Blockers = snapshots == 1 ? BlockersAt(0) : [],
                Snapshots = snapshots == 1
                    ? []
                    : [.. Enumerable.Range(0, snapshots).Select(t => Snapshot(BlockersAt((t / (snapshots - 1.0)) - 0.5)))],
            },
        };
    }

    /// <summary>The estimate claims port errors and a bend, which the sweeps do not have.</summary>
    public static ReportSection WithBenchErrors(this ReportSection section)
    {
        int count = section.Header.Geometry.Count;
        return section with
        {
            Estimate = section.Estimate! with
            {
                PortGains = [Complex.NaN, .. Enumerable.Range(1, count - 1)
                    .Select(n => Complex.Exp(new(0.1 * Math.Sin(n * n), 0.3 * Math.Cos(n * n))))],
                Bend = new(
                    [.. Enumerable.Range(0, count)
                        .Select(n => new Point3(-5e-4 * ((1.0 / 3) - Math.Pow((2.0 * n / (count - 1)) - 1, 2)), 0, 0))],
                    -5e-4, 2e-5),
            },
        };
    }

    private static SceneWall Wall(Point3 point, Point3 normal) => new() { Point = point, Normal = normal };

    private static Point3 Mirrored(Point3 point, SceneWall wall) =>
        point - (wall.Normal.Unit() * (2 * wall.Normal.Unit().Dot(point - wall.Point)));

    private static IEnumerable<SceneWall[]> Sequences(Scene scene, int most) => most == 0
        ? [[]]
        : Sequences(scene, most - 1).SelectMany(before => scene.Walls.Select(wall => before.Append(wall).ToArray()).Prepend(before));

    /// <summary>Where the ray from an image to a receiver meets these walls in turn, or null if it is not their image.</summary>
    private static Point3[]? Bounces(SceneWall[] walls, Point3 user, Point3 receiver, Point3 image)
    {
        if (walls is not [.. var earlier, var last])
        {
            return image.DistanceTo(user) < 1e-9 ? [] : null;
        }

        double share = last.Normal.Dot(last.Point - receiver) / last.Normal.Dot(image - receiver);
        Point3 bounce = receiver + ((image - receiver) * share);
        return share is > 1e-9 and < 1 && Bounces(earlier, user, bounce, Mirrored(image, last)) is { } before ? [.. before, bounce] : null;
    }

    private static bool Hides(BlockerEstimate blocker, Point3 element, Point3 source)
    {
        Point3 ray = ((source - element) with { Z = 0 }).Unit(), offset = (blocker.Position - element) with { Z = 0 };
        return ray.Dot(offset) > 0 && ray.Cross(offset).Length < blocker.Width / 2;
    }
}
