using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>A close-up of each error ellipse, which on the map is often thinner than a line.</summary>
internal sealed class ErrorFigure(ReportSection section)
{
    private const int MostPaths = 12, MostColumns = 4;

    private readonly (int Index, PathEstimate Path)[] located =
        [.. section.Paths.Index().Where(p => p.Item is { Position: not null, PositionSigma: > 0 and < double.PositiveInfinity })
            .Take(MostPaths)];

    public const string Caption = "The 95 % error ellipse of each position, seen from above, along and across the way from the array. "
        + "The two axes have different scales.";

    public bool HasContent => located.Length > 0;

    public Figure Draw()
    {
        int columns = Math.Min(located.Length, MostColumns), rows = (located.Length + columns - 1) / columns;
        var figure = new Figure(Math.Max(420, 250 * columns), (235 * rows) + (int)FigureKey.Height);
        PathTruth?[] truths = section.MatchTruth();
        foreach (var (cell, (index, path)) in located.Index())
        {
            DrawPath(figure, figure.Page.AboveKey(66, 32, 20).Cell(cell, rows, columns, 80, 84), index, path, truths[index]);
        }

        FigureKey.Draw(
            figure,
            figure.Page,
            FigureKey.Marker("estimate", MarkerShape.FilledCircle, FigurePalette.Muted, 7),
            FigureKey.Patch("95 % ellipse", FigurePalette.Muted.WithAlpha(0.25)),
            truths.Any(truth => truth is not null) ? FigureKey.Marker("truth", MarkerShape.OpenCircle, FigurePalette.Ink, 11) : null);
        return figure;
    }

    private static void DrawPath(Figure figure, FigureBox box, int index, PathEstimate path, PathTruth? truth)
    {
        Point3 along = Point3.FromPolar(1, path.Angle), across = Point3.FromPolar(1, path.Angle + (Math.PI / 2));
        (double U, double V)[] ellipse = path.ErrorEllipse(along, across);
        (double U, double V)[] misses = truth?.Position - path.Position is { } miss ? [(miss.Dot(along), miss.Dot(across))] : [];
        var (alongUnit, alongScale, alongLimit) = AxisFor(ellipse.Concat(misses).Select(p => p.U));
        var (acrossUnit, acrossScale, acrossLimit) = AxisFor(ellipse.Concat(misses).Select(p => p.V));
        Coordinates Scaled((double U, double V) point) => new(point.U * alongScale, point.V * acrossScale);

        Color colour = FigurePalette.Series(index);
        Plot plot = figure.Axes(box, $"Along ({alongUnit})", $"Across ({acrossUnit})", $"Path {index + 1}, {path.Kind()}");
        plot.Shape(ellipse.Select(Scaled), colour.WithAlpha(0.2), colour);
        plot.Mark([new(0, 0)], colour, 7);
        plot.Mark(misses.Select(Scaled), FigurePalette.Ink, 11, MarkerShape.OpenCircle);
        plot.Axes.SetLimits(-alongLimit, alongLimit, -acrossLimit, acrossLimit);
        plot.Axes.Bottom.TickAtLeastEvery(alongLimit);
        plot.Axes.Left.TickAtLeastEvery(acrossLimit);
    }

    private static (string Unit, double Scale, double Limit) AxisFor(IEnumerable<double> metres)
    {
        double limit = 1.25 * metres.Select(Math.Abs).Append(1e-9).Max();
        (string unit, double scale) = limit switch { > 0.5 => ("m", 1), > 5e-4 => ("mm", 1e3), _ => ("μm", 1e6) };
        return (unit, scale, limit * scale);
    }
}
