using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>A planar or ring array as it is, with a four-cornered cell for each element.</summary>
internal sealed class ArrayFace
{
    private readonly Plane plane;
    private readonly string unit;
    private readonly Coordinates[][] cells;
    private readonly double tolerance;

    public ArrayFace(ArrayLayout layout)
    {
        Point3 extent = layout.Extent;
        plane = extent.X <= Math.Min(extent.Y, extent.Z) ? Plane.YZ : extent.Z <= extent.Y ? Plane.XY : Plane.XZ;
        (unit, double scale) = layout.Geometry.Aperture < 1 ? ("mm", 1e3) : ("m", 1);
        Coordinates[] points = [.. layout.Geometry.Positions.Select(position => plane.Project(position * scale))];
        tolerance = 1e-4 * scale * layout.Geometry.Aperture;
        cells = layout.Topology == ArrayTopology.Ring
            ? Sectors(points, layout.Order, plane.Project(layout.Geometry.Centre * scale))
            : Tiles(points);
        Coordinates[] corners = [.. cells.SelectMany(cell => cell)];
        Aspect = (float)Math.Clamp(
            (corners.Max(c => c.Y) - corners.Min(c => c.Y)) / (corners.Max(c => c.X) - corners.Min(c => c.X)), 0.25, 1.3);
    }

    /// <summary>The height of a panel that suits the array, over its width.</summary>
    public float Aspect { get; }

    /// <summary>Adds a panel in which each element has the colour of its value.</summary>
    public Plot Draw(Figure figure, FigureBox box, string heading, ColourScale scale, Func<int, double> value)
    {
        Plot plot = figure.Axes(box, $"{plane.AcrossName} ({unit})", $"{plane.UpName} ({unit})", heading);
        plot.HideGrid();
        plot.FitToScale(box, [.. cells.SelectMany(cell => cell)], marginPixels: 6);
        foreach (var alike in Enumerable.Range(0, cells.Length).GroupBy(element => scale.ColourOf(value(element)).ARGB))
        {
            plot.Patches(alike.Select(element => cells[element]), Color.FromARGB(alike.Key), lineWidth: 0.5f);
        }

        return plot;
    }

    /// <summary>Draws the border of a set of elements: the sides that no two of their cells share.</summary>
    public void Outline(Plot plot, Func<int, bool> inside, Color colour, float width)
    {
        Coordinates[][] sides = [.. Enumerable.Range(0, cells.Length).Where(inside)
            .SelectMany(element => Enumerable.Range(0, 4).Select(i => new[] { cells[element][i], cells[element][(i + 1) % 4] }))
            .GroupBy(side => (Snap(side[0].X + side[1].X), Snap(side[0].Y + side[1].Y)))
            .Where(same => same.Count() == 1).Select(same => same.First())];
        plot.Patches(sides, colour, width);
    }

    private static Coordinates[][] Sectors(Coordinates[] points, IReadOnlyList<int> order, Coordinates centre)
    {
        const double Inner = 0.84, Outer = 1.16;
        var sectors = new Coordinates[points.Length][];
        for (int place = 0; place < order.Count; place++)
        {
            Coordinates At(int step) => points[order[(place + step + order.Count) % order.Count]];
            Coordinates here = At(0), before = At(-1), after = At(1);
            Coordinates Corner(Coordinates next, double radius) =>
                new(centre.X + (radius * (((here.X + next.X) / 2) - centre.X)), centre.Y + (radius * (((here.Y + next.Y) / 2) - centre.Y)));
            sectors[order[place]] = [Corner(before, Inner), Corner(before, Outer), Corner(after, Outer), Corner(after, Inner)];
        }

        return sectors;
    }

    /// <summary>On a grid the tiles meet. Scattered elements get squares that cover about half of the face.</summary>
    private Coordinates[][] Tiles(Coordinates[] points)
    {
        double[] Gaps(IEnumerable<double> values) =>
            [.. values.Order().Zip(values.Order().Skip(1), (a, b) => b - a).Where(gap => gap > 10 * tolerance)];
        double[] across = Gaps(points.Select(p => p.X)), up = Gaps(points.Select(p => p.Y));
        bool grid = across.Length > 0 && up.Length > 0 && (across.Length + 1.0) * (up.Length + 1) <= 4 * points.Length;
        double Span(Func<Coordinates, double> coordinate) => points.Max(coordinate) - points.Min(coordinate);
        double side = Math.Max(100 * tolerance, 0.7 * Math.Sqrt(Span(p => p.X) * Span(p => p.Y) / points.Length));
        double x = (grid ? across.Quantile(0.5) : side) / 2, y = (grid ? up.Quantile(0.5) : side) / 2;
        return [.. points.Select(p => new Coordinates[]
        {
            new(p.X - x, p.Y - y), new(p.X + x, p.Y - y), new(p.X + x, p.Y + y), new(p.X - x, p.Y + y),
        })];
    }

    /// <summary>The offset keeps the round numbers of a grid away from the points where rounding could go either way.</summary>
    private long Snap(double value) => (long)Math.Floor((value / tolerance) + 0.318);
}
