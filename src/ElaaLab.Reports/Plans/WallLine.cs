namespace ElaaLab.Reports.Plans;

/// <summary>A wall seen edge on, from one corner to the next. An end is infinitely far where no other wall meets it.</summary>
/// <param name="Index">Its place among the estimate's walls.</param>
/// <param name="Point">A point on it.</param>
/// <param name="Along">The unit vector along it.</param>
/// <param name="Inward">The unit vector towards the user.</param>
/// <param name="From">Where it begins, in metres along it from <paramref name="Point"/>.</param>
/// <param name="To">Where it ends.</param>
internal sealed record WallLine(int Index, Point3 Point, Point3 Along, Point3 Inward, double From, double To)
{
    /// <summary>The sine of the most that a wall may lean against the line of view: 8 degrees.</summary>
    private const double EdgeOn = 0.14;

    /// <summary>A bounce within this many metres of a wall is on it.</summary>
    private const double Touching = 0.05;

    /// <summary>Walls within this many radians of each other do not meet.</summary>
    private const double Parallel = 1e-6;

    public IEnumerable<Point3> Corners => new[] { From, To }.Where(double.IsFinite).Select(At);

    public static WallLine[] Of(FloorPlan plan, Plane plane)
    {
        Point3 view = plane.Across.Cross(plane.Up);
        WallLine[] endless =
        [
            .. from wall in plan.Walls.Index()
               where wall.Item.Normal is { } normal && Math.Abs(normal.Dot(view)) < EdgeOn
               let along = view.Cross(wall.Item.Normal!.Value).Unit()
               select new WallLine(wall.Index, wall.Item.Point, along, along.Cross(view), double.NegativeInfinity, double.PositiveInfinity),
        ];
        return [.. endless.Select(line =>
        {
            WallEstimate wall = plan.Walls[line.Index];
            double[] bounces = [.. wall.Paths.SelectMany(path => plan.Rays[path].Path.Bounces).Select(bounce => bounce - wall.Point)
                .Where(offset => Math.Abs(offset.Dot(wall.Normal!.Value)) < Touching).Select(line.Along.Dot).DefaultIfEmpty()];
            return endless.Where(other => other != line).Aggregate(line, (cut, other) => cut.EndedBy(other, bounces.Min(), bounces.Max()));
        })];
    }

    public Point3 At(double distance) => Point + (Along * distance);

    /// <summary>Rooms need not be convex, so another wall ends this one only beyond the stretch that rays have met.</summary>
    private WallLine EndedBy(WallLine other, double first, double last)
    {
        double slope = other.Inward.Dot(Along), crossing = other.Inward.Dot(other.Point - Point) / slope;
        return slope > Parallel && crossing <= first ? this with { From = Math.Max(From, crossing) }
            : slope < -Parallel && crossing >= last ? this with { To = Math.Min(To, crossing) }
            : this;
    }
}
