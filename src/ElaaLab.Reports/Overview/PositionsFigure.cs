using ScottPlot;

namespace ElaaLab.Reports.Overview;

/// <summary>The user's position in each recording, from above and to scale: with the array, and close up if they lie together.</summary>
internal sealed class PositionsFigure(IReadOnlyList<OverviewRow> rows, ArrayGeometry array, string noun)
{
    private const int Width = 1000, Height = 480, MostLabelled = 30, Shades = 48;
    private const float Margin = 36;

    /// <summary>Positions that span less than this share of the plan get a closer view.</summary>
    private const double CloseShare = 0.25;

    private readonly (OverviewRow Row, Point3 At)[] placed =
        [.. rows.Where(row => row.User is not null).Select(row => (row, row.User!.Value))];
    private readonly ColourScale scale = new(1, Math.Max(2, rows.Count), $"Number of the {noun}");

    public string Caption =>
        $"The source of the direct path at {placed.Length} of {rows.Count} {noun}s, and the array of the first in black."
        + (IsLabelled ? " The ellipses hold a position with a probability of 95 %, and may be smaller than its dot." : "");

    private bool IsLabelled => placed.Length <= MostLabelled;

    public Figure Draw()
    {
        var figure = new Figure(Width, Height);
        FigureBox area = figure.Page.Inset(76, 32, 100, 52);
        CoordinateRect users = Bounds(placed.Select(user => user.At)), all = Bounds(placed.Select(user => user.At).Concat(array.Positions));
        bool close = Math.Max(users.Width, users.Height) < CloseShare * Math.Max(all.Width, all.Height);
        FigureBox[] boxes = close ? [area.Cell(0, 1, 2, 96, 0), area.Cell(1, 1, 2, 96, 0)] : [area];
        PlanPanel plan = DrawUsers(figure, boxes[0], all, detailed: !close && IsLabelled);
        plan.Plot.Cloud(array.Positions.Thin(1000).Select(Plane.XY.Project).Distinct(), FigurePalette.Ink, 5);
        if (close)
        {
            DrawUsers(figure, boxes[1], users, IsLabelled);
            figure.Text("close up", boxes[1].Right, boxes[1].Top - 6, Alignment.LowerRight).ForeColor = FigurePalette.Muted;
        }

        scale.DrawBar(figure, boxes[^1]);
        return figure;
    }

    private static CoordinateRect Bounds(IEnumerable<Point3> points) =>
        new(points.Min(p => p.X), points.Max(p => p.X), points.Min(p => p.Y), points.Max(p => p.Y));

    private PlanPanel DrawUsers(Figure figure, FigureBox box, CoordinateRect view, bool detailed)
    {
        const double FinestPixel = 1e-5;
        double pixel = Math.Max(FinestPixel, Math.Max(view.Width / (box.Width - (2 * Margin)), view.Height / (box.Height - (2 * Margin))));
        var panel = new PlanPanel(figure, box, Plane.XY, view.Center, pixel, lowest: true);
        foreach (var (row, at) in detailed ? placed : [])
        {
            panel.Ellipse(at, row.UserCovariance, FigurePalette.Frame.WithAlpha(0.5));
            panel.Reserve(at, 9);
        }

        foreach (var shade in placed.Groups(Shades))
        {
            var dots = shade.Select(user => Plane.XY.Project(user.At))
                .DistinctBy(dot => (Math.Round(dot.X / pixel), Math.Round(dot.Y / pixel)));
            panel.Plot.Cloud(dots, scale.ColourOf(shade.Average(user => user.Row.Number)), IsLabelled ? 9 : placed.Length > 1000 ? 3 : 6);
        }

        foreach (var (row, at) in detailed ? placed : [])
        {
            panel.Label(AxisTicks.Label(row.Number), at, Plane.XY.Up, FigurePalette.Ink, gap: 6);
        }

        return panel;
    }
}
