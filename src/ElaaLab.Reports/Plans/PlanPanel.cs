using ScottPlot;

namespace ElaaLab.Reports.Plans;

/// <summary>One view of a floor plan, in which a metre is as long across as up. Its labels keep clear of marks and each other.</summary>
internal sealed class PlanPanel
{
    private const float LetterWidth = 7.2f, LineHeight = 14, InkSpacing = 4;

    /// <summary>The turns from the wanted side that a label tries, in twelfths of a circle.</summary>
    private static readonly int[] Turns = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6];

    private readonly Figure figure;
    private readonly FigureBox box;
    private readonly Coordinates middle;
    private readonly List<FigureBox> taken = [];

    /// <summary>Points along the lines that have been drawn.</summary>
    private readonly List<(float X, float Y)> inked = [];

    public PlanPanel(Figure figure, FigureBox box, Plane plane, Coordinates middle, double metresPerPixel, bool lowest)
    {
        (this.figure, this.box, Plane, this.middle, Pixel) = (figure, box, plane, middle, metresPerPixel);
        string heading = plane == Plane.XY ? "Seen from above" : "Seen from the side";
        Plot = figure.Axes(box, lowest ? $"{plane.AcrossName} (m)" : "", $"{plane.UpName} (m)", heading);
        double across = Pixel * box.Width / 2, up = Pixel * box.Height / 2;
        Plot.Axes.SetLimits(middle.X - across, middle.X + across, middle.Y - up, middle.Y + up);
        Plot.Axes.Bottom.TickAtLeastEvery(130 * Pixel);
        Plot.Axes.Left.TickAtLeastEvery(130 * Pixel);
    }

    public Plot Plot { get; }

    public Plane Plane { get; }

    /// <summary>The size of a pixel in metres.</summary>
    public double Pixel { get; }

    /// <summary>The stretch of a line that is in view and some pixels from the edges, in lengths of <paramref name="step"/>.</summary>
    public (double From, double To) InView(Point3 start, Point3 step, float margin = 0)
    {
        Coordinates at = Plane.Project(start), by = Plane.Project(step);
        (double, double) Between(double offset, double slope, float size)
        {
            double half = Pixel * ((size / 2) - margin), one = (offset - half) / slope, other = (offset + half) / slope;
            return (Math.Min(one, other), Math.Max(one, other));
        }

        var ((left, right), (bottom, top)) = (Between(middle.X - at.X, by.X, box.Width), Between(middle.Y - at.Y, by.Y, box.Height));
        return (Math.Max(left, bottom), Math.Min(right, top));
    }

    public bool Shows(Point3 point, float margin) => PixelOf(point) is var (x, y) && Holds(box.Inset(margin, margin, margin, margin), x, y);

    public void Line(IReadOnlyList<Point3> points, Color colour, float width, bool dashed = false)
    {
        Plot.Stroke(points.Select(Plane.Project), colour, width, dashed);
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            int dots = (int)Math.Min(box.Width, from.DistanceTo(to) / Pixel / InkSpacing);
            inked.AddRange(Enumerable.Range(0, dots).Select(dot => PixelOf(from + ((to - from) * ((double)dot / dots)))));
        }
    }

    public void Mark(Point3 point, Color colour, float size, MarkerShape shape = MarkerShape.FilledCircle)
    {
        Plot.Mark([Plane.Project(point)], colour, size, shape);
        Reserve(point, size);
    }

    public void Ellipse(Point3 centre, IReadOnlyList<double>? covariance, Color colour)
    {
        Point3[] rim =
            [.. ErrorEllipse.Of(covariance, Plane.Across, Plane.Up).Select(p => centre + (Plane.Across * p.U) + (Plane.Up * p.V))];
        Plot.Shape(rim.Select(Plane.Project), colour.WithAlpha(0.18), colour.WithAlpha(0.7));
        inked.AddRange(rim.Select(PixelOf));
    }

    /// <summary>Keeps labels off a square about a point.</summary>
    public void Reserve(Point3 point, float size)
    {
        var (x, y) = PixelOf(point);
        taken.Add(new(x - (size / 2), y - (size / 2), size, size));
    }

    /// <summary>
    /// Writes beside a point: where the fewest lines cross, and of those places nearest the side that <paramref name="towards"/> points
    /// to. A label that finds no free place is left out.
    /// </summary>
    public void Label(string text, Point3 point, Point3 towards, Color colour, float gap, bool bold = false)
    {
        var (x, y) = PixelOf(point);
        float width = (LetterWidth * text.Length) + 6;
        FigureBox Beside(int turn)
        {
            var (sin, cos) = MathF.SinCos((float)Math.Atan2(Plane.Project(towards).Y, Plane.Project(towards).X) + (turn * MathF.PI / 6));
            float larger = Math.Max(Math.Abs(cos), Math.Abs(sin));
            float right = (gap + (width / 2)) * cos / larger, up = (gap + (LineHeight / 2)) * sin / larger;
            return new(x + right - (width / 2), y - up - (LineHeight / 2), width, LineHeight);
        }

        var free = Turns.Select(Beside).Where(place =>
            Holds(box, place.Left, place.Top) && Holds(box, place.Right, place.Bottom) && !taken.Any(other => Overlap(other, place)));
        foreach (FigureBox place in free.OrderBy(place => inked.Count(dot => Holds(place, dot.X, dot.Y))).Take(1))
        {
            taken.Add(place);
            LabelStyle label = figure.Text(text, place.Left + (width / 2), place.Top + (LineHeight / 2), Alignment.MiddleCenter);
            (label.ForeColor, label.Bold, label.FontSize) = (colour, bold, bold ? 13 : 12);
            label.BackgroundColor = Colors.White.WithAlpha(0.7);
        }
    }

    private static bool Holds(FigureBox area, float x, float y) => x >= area.Left && x <= area.Right && y >= area.Top && y <= area.Bottom;

    private static bool Overlap(FigureBox a, FigureBox b) => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;

    private (float X, float Y) PixelOf(Point3 point) => (
        box.Left + (box.Width / 2) + (float)((Plane.Project(point).X - middle.X) / Pixel),
        box.Top + (box.Height / 2) - (float)((Plane.Project(point).Y - middle.Y) / Pixel));
}
