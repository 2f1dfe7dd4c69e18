using ScottPlot;
using static ElaaLab.Reports.Plans.PlanKey;

namespace ElaaLab.Reports.Plans;

/// <summary>Draws the paths on one view: each one's way, its bounces, and its source or an arrow towards it.</summary>
internal sealed class RayMarks(FloorPlan plan, PlanPanel panel, PlanKey key)
{
    /// <summary>More arrows than this have no room for their ranges.</summary>
    private const int MostWithRange = 4;

    private const float EdgeMargin = 6, ArrowLength = 10;

    /// <summary>A line is thinnest from this many dB below the strongest path.</summary>
    private const double WeakestInDecibels = 24;

    public static LegendItem EllipseKey => FigureKey.Patch("95 % error ellipse", FigurePalette.Muted.WithAlpha(0.2));

    /// <summary>The paths whose source is beyond the edge, or has no range.</summary>
    public IEnumerable<Ray> Leaving => plan.Rays.Where(Leaves);

    public void DrawLines()
    {
        foreach (Ray ray in plan.Rays.Reverse())
        {
            double strength = Math.Clamp(
                1 + (20 * Math.Log10(ray.Path.Gain.Magnitude / plan.Rays[0].Path.Gain.Magnitude) / WeakestInDecibels), 0, 1);
            float width = 0.8f + (1.8f * (strength > 0 ? (float)strength.Squared() : 0));
            bool whole = ray.ReachesUser && !Leaves(ray);
            Color colour = ColourOf(ray).WithAlpha(ray.Index < MostInColour ? 0.8 : 0.6);
            panel.Line(Leaves(ray) ? [plan.Centre, Exit(ray)] : ray.Points, colour, width, dashed: !whole);
            key.Add(Group.Rays, FigureKey.Line(whole ? "ray" : "direction of arrival", FigurePalette.Muted, 1.4f, dashed: !whole));
        }

        if (plan.Rays.Count > MostInColour)
        {
            key.Add(Group.Rays, FigureKey.Line($"paths after the {MostInColour} strongest", FigurePalette.Frame, 0.8f));
        }
    }

    public void DrawMarks()
    {
        foreach (Ray ray in plan.Rays.Reverse())
        {
            if (Leaves(ray))
            {
                DrawArrow(ray);
            }
            else if (ray.Source is { } source)
            {
                DrawSource(ray, source);
            }

            foreach (var (bounce, _) in BouncesInView(ray))
            {
                panel.Mark(bounce, ColourOf(ray), ray.Index < MostInColour ? 6.5f : 4.5f);
                key.Add(Group.Rays, FigureKey.Marker("bounce", MarkerShape.FilledCircle, FigurePalette.Muted, 6.5f));
            }
        }

        foreach (Point3 truth in plan.Truth.Where(truth => panel.Shows(truth, 0)))
        {
            panel.Mark(truth, FigurePalette.Ink, 19, MarkerShape.OpenCircle);
            key.Add(Group.Errors, FigureKey.Marker("truth", MarkerShape.OpenCircle, FigurePalette.Ink, 13));
        }
    }

    /// <summary>Numbers the paths, strongest first, where there is room.</summary>
    public void Label()
    {
        foreach (Ray ray in plan.Rays.Where(ray => ray.Index < MostInColour || !ray.HasBounces))
        {
            Color colour = ray.Index < MostInColour ? ColourOf(ray) : FigurePalette.Muted;
            if (Leaves(ray))
            {
                string range = ray.Path.Range is { } metres && Leaving.Count() <= MostWithRange ? $" at {PathText.Metres(metres)}" : "";
                panel.Label($"{ray.Index + 1}{range}", ArrowMiddle(ray), ray.Path.Direction, colour, gap: 6, bold: range.Length == 0);
            }
            else if (ray.Source is { } source)
            {
                panel.Label($"{ray.Index + 1}", source, source - plan.Centre, colour, gap: 10, bold: true);
            }
            else if (BouncesInView(ray) is [var (last, outward), ..])
            {
                panel.Label($"{ray.Index + 1}", last, outward, colour, gap: 8, bold: true);
            }
        }
    }

    private static int MostInColour => FigurePalette.SeriesHex.Count;

    private static Color ColourOf(Ray ray) => FigurePalette.Series(ray.Index);

    private bool Leaves(Ray ray) => !ray.HasBounces && !(ray.Source is { } source && panel.Shows(source, EdgeMargin));

    /// <summary>The bounces at which the ray turns as this view sees it, last first. One on the floor makes no turn from above.</summary>
    private (Point3 At, Point3 Outward)[] BouncesInView(Ray ray) =>
    [
        .. from i in Enumerable.Range(1, ray.Path.Bounces.Count)
           let at = ray.Points[i]
           let outward = (at - ray.Points[i - 1]).Unit() + (at - ray.Points[Math.Min(i + 1, ray.Points.Count - 1)]).Unit()
           where panel.Plane.Project(outward).Distance(Coordinates.Origin) > outward.Length / 2
           select (at, outward),
    ];

    /// <summary>Where a ray leaves the view. One that runs along the line of view stays at the array.</summary>
    private Point3 Exit(Ray ray) => panel.InView(plan.Centre, ray.Path.Direction, EdgeMargin).To is var length && double.IsFinite(length)
        ? plan.Centre + (ray.Path.Direction * length)
        : plan.Centre;

    private Point3 ArrowMiddle(Ray ray) => Exit(ray) - (ray.Path.Direction * (ArrowLength * panel.Pixel / 2));

    private void DrawArrow(Ray ray)
    {
        Coordinates tip = panel.Plane.Project(Exit(ray)), way = panel.Plane.Project(ray.Path.Direction);
        var (sin, cos) = Math.SinCos(Math.Atan2(way.Y, way.X));
        double size = ArrowLength * panel.Pixel;
        Coordinates Barb(double side) => new(tip.X - (size * (cos + (side * sin))), tip.Y - (size * (sin - (side * cos))));
        bool hasRange = ray.Path.Position is not null;
        panel.Plot.Shape([Barb(0.4), tip, Barb(-0.4)], hasRange ? ColourOf(ray) : Colors.White, ColourOf(ray));
        panel.Reserve(ArrowMiddle(ray), ArrowLength);
        key.Add(Group.Rays, hasRange
            ? FigureKey.Marker("source beyond the edge", MarkerShape.FilledTriangleUp, FigurePalette.Muted)
            : FigureKey.Marker("range unknown", MarkerShape.OpenTriangleUp, FigurePalette.Muted));
    }

    private void DrawSource(Ray ray, Point3 source)
    {
        (string name, MarkerShape shape, float size) = ray.Path.KnownKind() switch
        {
            PathKind.Direct => ("user", MarkerShape.FilledDiamond, 14),
            PathKind.Scatterer => ("scatterer", MarkerShape.FilledSquare, 8),
            PathKind.Mirror => ("user's image", MarkerShape.OpenDiamond, 10),
            _ => ("source of unknown kind", MarkerShape.OpenSquare, 8),
        };
        panel.Ellipse(source, ray.Path.PositionCovariance, ColourOf(ray));
        panel.Mark(source, ColourOf(ray), size, shape);
        key.Add(ray.Path.LineOfSight ? Group.User : Group.Sources, FigureKey.Marker(name, shape, FigurePalette.Muted, Math.Min(size, 12)));
        if (ray.Path.PositionCovariance is not null)
        {
            key.Add(Group.Errors, EllipseKey);
        }
    }
}
