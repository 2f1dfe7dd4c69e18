using ScottPlot;
using static ElaaLab.Reports.Plans.PlanKey;

namespace ElaaLab.Reports.Plans;

/// <summary>Draws the things in a room on one view: the array, the walls and the blockers.</summary>
internal sealed class RoomMarks(FloorPlan plan, PlanPanel panel, PlanKey key)
{
    private const float WallWidth = 3, HatchLength = 7, HatchSpacing = 9;
    private const int MostOutlines = 40;

    private static readonly Color WallColour = Color.FromHex("#52606D");

    public static Color BlockerColour { get; } = Color.FromHex("#6A3D9A");

    /// <summary>Blockers are upright, and their height is not known.</summary>
    private bool ShowsBlockers => panel.Plane == Plane.XY;

    public void DrawWalls()
    {
        foreach (var (wall, from, to) in WallsInView())
        {
            double spacing = HatchSpacing * panel.Pixel;
            Point3 slant = (wall.Along + wall.Inward) * (-HatchLength * panel.Pixel);
            IEnumerable<Point3> feet = Enumerable.Range(1, (int)((to - from) / spacing)).Select(i => wall.At(from + (i * spacing)));
            panel.Plot.Patches(
                feet.Select(foot => new[] { panel.Plane.Project(foot), panel.Plane.Project(foot + slant) }), FigurePalette.Frame, 1);
            panel.Line([wall.At(from), wall.At(to)], WallColour, WallWidth);
            key.Add(Group.Room, FigureKey.Line("wall", WallColour, WallWidth));
        }
    }

    public void DrawArray()
    {
        panel.Plot.Cloud(plan.Elements.Select(panel.Plane.Project).Distinct(), FigurePalette.Ink, 5);
        Array.ForEach(plan.Elements.Thin(20), element => panel.Reserve(element, 6));
    }

    public void DrawBlockers()
    {
        foreach (BlockerEstimate blocker in ShowsBlockers ? plan.Blockers : [])
        {
            DrawBody(blocker, 0.4, 1);
            DrawAxis(blocker);
        }

        foreach (BlockerTrack track in ShowsBlockers ? plan.Tracks : [])
        {
            BlockerEstimate[] steps = [.. track.Steps.Select(step => step.Blocker)], some = steps.Thin(MostOutlines);
            Array.ForEach(some, step => DrawBody(step, 0.05, 0.25));
            DrawBody(steps[^1], 0.35, 1);
            panel.Line([.. steps.Select(step => step.Position)], BlockerColour, 1.5f);
            Array.ForEach(some, DrawAxis);
            key.Add(Group.Room, FigureKey.Line("its track", BlockerColour, 1.5f));
        }
    }

    public void Label()
    {
        foreach (var (index, blocker) in ShowsBlockers ? plan.Blockers.Index() : [])
        {
            Label($"blocker {index + 1}", blocker, panel.Plane.Up);
        }

        foreach (var steps in ShowsBlockers ? plan.Tracks.Select(track => track.Steps) : [])
        {
            Point3 way = steps[^1].Blocker.Position - steps[0].Blocker.Position;
            Label($"snapshot {steps[^1].Snapshot + 1}", steps[^1].Blocker, way);
            if (steps.Count > 1)
            {
                Label($"snapshot {steps[0].Snapshot + 1}", steps[0].Blocker, way * -1);
            }
        }

        foreach (var (wall, from, to) in WallsInView())
        {
            Point3 at = wall.At(from + (0.8 * (to - from)));
            panel.Label($"wall {wall.Index + 1}", at, wall.Inward * -1, WallColour, gap: HatchLength + 4);
        }
    }

    private IEnumerable<(WallLine Wall, double From, double To)> WallsInView() =>
        from wall in plan.WallsIn(panel.Plane)
        let seen = panel.InView(wall.Point, wall.Along)
        let part = (wall, From: Math.Max(wall.From, seen.From), To: Math.Min(wall.To, seen.To))
        where part.From < part.To
        select part;

    private float Diameter(BlockerEstimate blocker) => (float)(blocker.Width / panel.Pixel);

    private void Label(string text, BlockerEstimate blocker, Point3 side) =>
        panel.Label(text, blocker.Position, side, BlockerColour, gap: (Diameter(blocker) / 2) + 2);

    private void DrawBody(BlockerEstimate blocker, double fill, double outline)
    {
        const int Corners = 40;
        var rim = Enumerable.Range(0, Corners)
            .Select(i => blocker.Position + Point3.FromPolar(blocker.Width / 2, 2 * Math.PI * i / Corners));
        panel.Plot.Shape(rim.Select(panel.Plane.Project), BlockerColour.WithAlpha(fill), BlockerColour.WithAlpha(outline));
        panel.Reserve(blocker.Position, 0.8f * Diameter(blocker));
        key.Add(Group.Room, FigureKey.Marker("blocker, to scale", MarkerShape.FilledCircle, BlockerColour.WithAlpha(0.45), 13));
    }

    private void DrawAxis(BlockerEstimate blocker)
    {
        panel.Ellipse(blocker.Position, blocker.PositionCovariance, BlockerColour);
        panel.Mark(blocker.Position, BlockerColour, 3.5f);
        key.Add(Group.Errors, RayMarks.EllipseKey);
    }
}
