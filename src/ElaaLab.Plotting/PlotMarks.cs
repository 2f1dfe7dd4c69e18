using ScottPlot.Plottables;

namespace ElaaLab.Plotting;

/// <summary>Marks on a panel, each in one call.</summary>
public static class PlotMarks
{
    /// <summary>Round dots by the thousand, each a line of no length.</summary>
    public static void Cloud(this Plot plot, IEnumerable<Coordinates> points, Color colour, float size) =>
        plot.Patches(points.Where(point => point.AreReal).Select(point => new[] { point, point }), colour, size);

    /// <summary>Many polygons or line segments of one colour as a single path, which is quick to draw and small as SVG.</summary>
    public static void Patches(this Plot plot, IEnumerable<Coordinates[]> shapes, Color colour, float lineWidth) =>
        plot.Add.Plottable(new Patches([.. shapes], colour, lineWidth));

    /// <summary>A marker at each point that is finite.</summary>
    public static void Mark(
        this Plot plot, IEnumerable<Coordinates> points, Color colour, float size, MarkerShape shape = MarkerShape.FilledCircle)
    {
        Markers markers = plot.Add.Markers(points.Where(point => point.AreReal).ToArray(), shape, size, colour);
        markers.MarkerStyle.LineWidth = 1.4f;
    }

    /// <summary>A line through the points, with a gap at each one that is not finite.</summary>
    public static Scatter Stroke(this Plot plot, IEnumerable<Coordinates> points, Color colour, float width, bool dashed = false)
    {
        Scatter line = plot.Add.ScatterLine(points.Select(point => point.AreReal ? point : new(point.X, double.NaN)).ToArray(), colour);
        line.LineWidth = width;
        line.LinePattern = dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
        return line;
    }

    /// <summary>A filled polygon, or nothing if it has fewer than three corners.</summary>
    public static void Shape(this Plot plot, IEnumerable<Coordinates> corners, Color fill, Color outline)
    {
        if (corners.ToArray() is { Length: > 2 } all)
        {
            Polygon polygon = plot.Add.Polygon(all);
            (polygon.FillColor, polygon.LineColor, polygon.LineWidth) = (fill, outline, 1.2f);
        }
    }

    /// <summary>Bold text, centred a number of pixels away from a point. It is left out if an earlier tag is in its way.</summary>
    public static void Tag(this Plot plot, string text, Coordinates at, Color colour, double right, double up)
    {
        AxisLimits limits = plot.Axes.GetLimits();
        if (plot.GetPlottables<Text>().Any(other =>
            Math.Abs(other.Location.X - at.X) < 0.035 * limits.HorizontalSpan
            && Math.Abs(other.Location.Y - at.Y) < 0.035 * limits.VerticalSpan))
        {
            return;
        }

        Text tag = plot.Add.Text(text, at);
        (tag.LabelFontColor, tag.LabelFontSize, tag.LabelBold) = (colour, HouseStyle.TextSize, true);
        (tag.LabelAlignment, tag.OffsetX, tag.OffsetY) = (Alignment.MiddleCenter, (float)right, (float)-up);
    }

    /// <summary>Shows all the points with a margin, with a metre as long across as up.</summary>
    public static void FitToScale(this Plot plot, FigureBox box, IReadOnlyCollection<Coordinates> points, float marginPixels)
    {
        double left = points.Min(p => p.X), right = points.Max(p => p.X), bottom = points.Min(p => p.Y), top = points.Max(p => p.Y);
        double perPixel = Math.Max((right - left) / (box.Width - (2 * marginPixels)), (top - bottom) / (box.Height - (2 * marginPixels)));
        double across = Math.Max(perPixel, 1e-9) * box.Width, up = Math.Max(perPixel, 1e-9) * box.Height;
        plot.Axes.SetLimits((left + right - across) / 2, (left + right + across) / 2, (bottom + top - up) / 2, (bottom + top + up) / 2);
    }
}
