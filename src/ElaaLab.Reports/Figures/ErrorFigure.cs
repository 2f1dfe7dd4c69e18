using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>A close-up of each error ellipse, which on the floor plan is often thinner than a line.</summary>
internal sealed class ErrorFigure
{
    public const string Caption = "The 95 % error ellipse of each position, seen from above, along and across the line to the array. "
        + "The two axes have different scales.";

    private const int MostPaths = 12, MostBlockers = 4, MostColumns = 4;

    private readonly Located[] located;

    public ErrorFigure(ReportSection section)
    {
        PathTruth?[] truths = section.MatchTruth();
        var paths = section.Paths.Index().Where(p => p.Item is { Position: not null, PositionSigma: > 0 and < double.PositiveInfinity })
            .Select(p => new Located(
                $"Path {p.Index + 1}, {p.Item.KindName()}", FigurePalette.Series(p.Index), p.Item.Direction, p.Item.PositionCovariance!,
                truths[p.Index]?.Position - p.Item.Position));
        var blockers = (section.Estimate?.Blockers ?? []).Select((blocker, index) => new Located(
            $"Blocker {index + 1}", RoomMarks.BlockerColour, blocker.Position - section.Header.Geometry.Centre,
            blocker.PositionCovariance, null));
        located = [.. paths.Take(MostPaths), .. blockers.Take(MostBlockers)];
    }

    public bool HasContent => located.Length > 0;

    public Figure Draw()
    {
        int columns = Math.Min(located.Length, MostColumns), rows = (located.Length + columns - 1) / columns;
        var figure = new Figure(Math.Max(420, 250 * columns), (235 * rows) + (int)FigureKey.Height);
        foreach (var (cell, one) in located.Index())
        {
            Draw(figure, figure.Page.AboveKey(66, 32, 20).Cell(cell, rows, columns, 80, 84), one);
        }

        FigureKey.Draw(
            figure,
            figure.Page,
            FigureKey.Marker("estimate", MarkerShape.FilledCircle, FigurePalette.Muted, 7),
            FigureKey.Patch("95 % ellipse", FigurePalette.Muted.WithAlpha(0.25)),
            located.Any(one => one.Miss is not null) ? FigureKey.Marker("truth", MarkerShape.OpenCircle, FigurePalette.Ink, 11) : null);
        return figure;
    }

    private static void Draw(Figure figure, FigureBox box, Located one)
    {
        double angle = Math.Atan2(one.Direction.Y, one.Direction.X);
        Point3 along = Point3.FromPolar(1, angle), across = Point3.FromPolar(1, angle + (Math.PI / 2));
        (double U, double V)[] ellipse = ErrorEllipse.Of(one.Covariance, along, across);
        (double U, double V)[] misses = one.Miss is { } miss ? [(miss.Dot(along), miss.Dot(across))] : [];
        var (alongUnit, alongScale, alongLimit) = AxisFor(ellipse.Concat(misses).Select(p => p.U));
        var (acrossUnit, acrossScale, acrossLimit) = AxisFor(ellipse.Concat(misses).Select(p => p.V));
        Coordinates Scaled((double U, double V) point) => new(point.U * alongScale, point.V * acrossScale);

        Plot plot = figure.Axes(box, $"Along ({alongUnit})", $"Across ({acrossUnit})", one.Name);
        plot.Shape(ellipse.Select(Scaled), one.Colour.WithAlpha(0.2), one.Colour);
        plot.Mark([new(0, 0)], one.Colour, 7);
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

    /// <summary>A path's source or a blocker, with the way from it to the truth if that is known.</summary>
    private sealed record Located(string Name, Color Colour, Point3 Direction, IReadOnlyList<double> Covariance, Point3? Miss);
}
