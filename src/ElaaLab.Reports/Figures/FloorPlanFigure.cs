using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>The room to scale: from above, and at the same scale from the side when anything has height.</summary>
internal sealed class FloorPlanFigure(ReportSection section, ArrayLayout layout)
{
    private const int Width = 900, Tallest = 620, Lowest = 150;
    private const float Left = 64, Top = 32, Right = 20, Bottom = 52, Between = 62, Margin = 40;

    private readonly FloorPlan plan = new(section);

    public string Caption => section.Paths.Count == 0
        ? "The array, to scale."
        : "The array and each path's route to its centre, to scale, with the paths' numbers. Stronger paths have thicker lines. "
            + "Dashes give only the direction from which a path arrives."
            + (plan.Walls.Count > 0 ? " A wall is measured where rays meet it, and is extended to the next wall or the edge." : "")
            + (plan.Blockers.Count + plan.Tracks.Count > 0 ? " A blocker is drawn as a circle of its width." : "");

    public Figure Draw()
    {
        bool hasHeight = layout.Matters(layout.Extent.Z) || section.Paths.Any(path => Math.Abs(path.Elevation ?? 0) > 0.01);
        Plane[] views = hasHeight ? [Plane.XY, Plane.XZ] : [Plane.XY];
        double pixel = views.Max(view => PixelFor(view, Width - Left - Right, Tallest));
        float[] heights = [.. views.Select(view => Math.Max(Lowest, (float)(Bounds(view).Height / pixel) + (2 * Margin)))];
        float panels = heights.Sum() + (Between * (views.Length - 1));
        var figure = new Figure(Width, (int)(Top + panels + Bottom + KeyHeight(Width, views, heights, pixel)));
        Draw(figure, figure.Page, views, heights, pixel).Draw(figure, figure.Page.Inset(30, 0, 0, 0));
        return figure;
    }

    /// <summary>Fills an area with the view from above.</summary>
    public void Draw(Figure figure, FigureBox area)
    {
        float width = area.Width - Left - Right, height = area.Height - Top - Bottom;
        height -= KeyHeight(area.Width, [Plane.XY], [height], PixelFor(Plane.XY, width, height));
        Draw(figure, area, [Plane.XY], [height], PixelFor(Plane.XY, width, height)).Draw(figure, area.Inset(30, 0, 0, 0));
    }

    /// <summary>The legend is known only once the marks are drawn, so they are drawn on a figure that is thrown away.</summary>
    private float KeyHeight(float width, Plane[] views, float[] heights, double pixel)
    {
        using var trial = new Figure((int)width, Tallest);
        return Draw(trial, trial.Page, views, heights, pixel).HeightAt(width - 30);
    }

    private CoordinateRect Bounds(Plane view)
    {
        Coordinates[] points = [.. plan.Extent(view).Select(view.Project)];
        return new(points.Min(p => p.X), points.Max(p => p.X), points.Min(p => p.Y), points.Max(p => p.Y));
    }

    /// <summary>The metres in a pixel at which a view fits. A lone element gets a millimetre.</summary>
    private double PixelFor(Plane view, float width, float height)
    {
        CoordinateRect bounds = Bounds(view);
        return Math.Max(bounds.Width / (width - (2 * Margin)), bounds.Height / (height - (2 * Margin))) is > 0 and var size ? size : 1e-3;
    }

    private PlanKey Draw(Figure figure, FigureBox area, Plane[] views, float[] heights, double pixel)
    {
        var key = new PlanKey();
        key.Add(PlanKey.Group.Array, FigureKey.Line("array", FigurePalette.Ink, 5));
        foreach (var (index, view) in views.Index())
        {
            FigureBox box = area.Inset(Left, Top + heights[..index].Sum() + (index * Between), Right, 0) with { Height = heights[index] };
            Coordinates middle = new(Bounds(views[0]).HorizontalCenter, Bounds(view).VerticalCenter);
            var panel = new PlanPanel(figure, box, view, middle, pixel, lowest: index == views.Length - 1);
            var (room, rays) = (new RoomMarks(plan, panel, key), new RayMarks(plan, panel, key));
            room.DrawWalls();
            rays.DrawLines();
            room.DrawBlockers();
            room.DrawArray();
            rays.DrawMarks();
            rays.Label();
            room.Label();
            if (index == 0)
            {
                figure.Text(Omissions(rays, views), box.Right, box.Top - 6, Alignment.LowerRight).ForeColor = FigurePalette.Muted;
            }
        }

        return key;
    }

    /// <summary>Says what the figure cannot show, so that it says so wherever it is pasted.</summary>
    private string Omissions(RayMarks rays, Plane[] views)
    {
        int beyond = rays.Leaving.Count(ray => ray.Path.Position is not null);
        int hidden = plan.Walls.Count - views.SelectMany(plan.WallsIn).DistinctBy(wall => wall.Index).Count();
        string?[] parts =
        [
            beyond > 0 ? $"{Files.Wording.Count(beyond, "source")} beyond the edge" : null,
            hidden > 0 ? $"{Files.Wording.Count(hidden, "surface")} not drawn" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
