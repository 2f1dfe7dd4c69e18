namespace ElaaLab.Reports.Plans;

/// <summary>What a floor plan holds, and how much of space it must show.</summary>
internal sealed class FloorPlan
{
    /// <summary>A source that is this many times as far as the rest would shrink them to a dot, so it is left beyond the edge.</summary>
    private const double Outlying = 3;

    /// <summary>A wall's corner is shown if it is at most this many times as far from the array as the rest.</summary>
    private const double NearCorner = 1.4;

    private const int MostElementsDrawn = 600;

    private readonly Point3[] extent;

    public FloorPlan(ReportSection section)
    {
        ArrayGeometry array = section.Header.Geometry;
        (Centre, Elements) = (array.Centre, array.Positions.Thin(MostElementsDrawn));
        User = section.Paths.FirstOrDefault(path => path.LineOfSight)?.Position;
        Rays = [.. section.Paths.Select((path, index) => Ray.Of(index, path, Centre, User))];
        (Walls, Blockers) = (section.Estimate?.Walls ?? [], section.Estimate?.Blockers ?? []);
        Tracks = section.Estimate is { } estimate ? BlockerTrack.Of(estimate) : [];

        Point3[] room =
        [
            .. Elements, .. Rays.Where(ray => ray.HasBounces || ray.Path.LineOfSight).SelectMany(ray => ray.Points),
            .. Walls.Where(wall => wall.Normal is not null).Select(wall => wall.Point),
            .. Blockers.Concat(Tracks.SelectMany(track => track.Steps, (_, step) => step.Blocker))
                .SelectMany(_ => new Point3[] { new(-0.5, -0.5, 0), new(0.5, 0.5, 0) }, (b, corner) => b.Position + (corner * b.Width)),
        ];
        Point3[] sources =
            [.. Rays.Where(ray => ray.Source is { } at && (ray.ReachesUser || IsInside(at))).Select(ray => ray.Source!.Value)];
        double reach = Math.Max(room.Max(Centre.DistanceTo), sources.Select(Centre.DistanceTo).DefaultIfEmpty().Quantile(0.5));
        bool IsNear(Point3 point) => Centre.DistanceTo(point) <= Outlying * reach;

        // The true images are beyond the walls, where the rays do not go.
        Truth = [.. section.Truth.Select(truth => truth.Position).Where(IsInside)];
        extent = [.. room, .. sources.Where(IsNear), .. Truth.Where(truth => sources.Length == 0 || IsNear(truth))];
        if (Rays.Count > 0 && extent.Length == Elements.Count)
        {
            extent = [.. extent, .. Rays.Select(ray => Centre + (ray.Path.Direction * Math.Max(1, 4 * array.Aperture)))];
        }
    }

    public Point3 Centre { get; }

    /// <summary>As many of the elements as it takes to show the array.</summary>
    public IReadOnlyList<Point3> Elements { get; }

    public Point3? User { get; }

    public IReadOnlyList<Ray> Rays { get; }

    public IReadOnlyList<WallEstimate> Walls { get; }

    public IReadOnlyList<BlockerEstimate> Blockers { get; }

    public IReadOnlyList<BlockerTrack> Tracks { get; }

    public IReadOnlyList<Point3> Truth { get; }

    /// <summary>The walls that a view shows edge on.</summary>
    public WallLine[] WallsIn(Plane plane) => WallLine.Of(this, plane);

    /// <summary>The points that a view must show.</summary>
    public IEnumerable<Point3> Extent(Plane plane)
    {
        double reach = extent.Max(Centre.DistanceTo);
        return extent.Concat(WallsIn(plane).SelectMany(wall => wall.Corners).Where(at => Centre.DistanceTo(at) <= NearCorner * reach));
    }

    private bool IsInside(Point3 point) => Walls.All(wall => wall.Normal is not { } normal || normal.Dot(point - wall.Point) > 0);
}
