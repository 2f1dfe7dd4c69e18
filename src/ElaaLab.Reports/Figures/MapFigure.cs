using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>The array, the user and the scatterers to scale: from above, and from the side when anything has height.</summary>
internal sealed class MapFigure(ReportSection section, ArrayLayout layout)
{
    private const int MostElementsDrawn = 600, MostInColour = 12;

    private readonly Point3 centre = layout.Geometry.Centre;
    private readonly PathEstimate[] paths = [.. section.Paths.Take(MostInColour)];

    public string Caption =>
        "The array and the source of each path, to scale, with 95 % error ellipses. Dashes join the user to each scatterer."
            + (paths.Any(path => path.Position is null) ? " An open arrowhead gives the direction of a path whose range is unknown." : "")
            + (section.Paths.Count > MostInColour ? $" Paths after the {MostInColour} strongest are grey dots." : "");

    private IEnumerable<Point3> Sources =>
        paths.Select(path => path.Position).OfType<Point3>().Concat(section.Truth.Select(t => t.Position));

    /// <summary>How far out a path of unknown range is drawn.</summary>
    private double Reach => Sources.Select(centre.DistanceTo).DefaultIfEmpty(Math.Max(1, 4 * layout.Geometry.Aperture)).Max();

    public Figure Draw()
    {
        bool hasHeight = layout.Matters(layout.Extent.Z) || section.Paths.Any(path => Math.Abs(path.Elevation ?? 0) > 0.01);
        var figure = new Figure(hasHeight ? 1000 : 700, 540);
        Draw(figure, figure.Page, hasHeight ? [Plane.XY, Plane.XZ] : [Plane.XY]);
        return figure;
    }

    public void Draw(Figure figure, FigureBox area, Plane[] views)
    {
        foreach (var (index, plane) in views.Index())
        {
            FigureBox box = area.AboveKey(64, 32, 20).Cell(index, 1, views.Length, 76, 0);
            string heading = plane == Plane.XY ? "Seen from above" : "Seen from the side";
            DrawView(figure.Axes(box, $"{plane.AcrossName} (m)", $"{plane.UpName} (m)", heading), box, plane);
        }

        FigureKey.Draw(figure, area.Inset(30, 0, 0, 0), KeyItems());
    }

    private void DrawView(Plot plot, FigureBox box, Plane plane)
    {
        Coordinates[] elements = [.. layout.Geometry.Positions.Select(plane.Project).Distinct().ToArray().Thin(MostElementsDrawn)];
        Point3[] ends = [.. paths.Select(path => path.Position ?? (centre + (path.Direction * Reach)))];
        plot.FitToScale(box, [.. elements, .. Sources.Concat(ends).Select(plane.Project)], marginPixels: 40);
        Point3? user = section.Paths.FirstOrDefault(path => path.LineOfSight)?.Position;
        foreach (var (index, path) in paths.Index().Reverse())
        {
            Color faded = FigurePalette.Series(index).WithAlpha(0.55);
            plot.Stroke([plane.Project(centre), plane.Project(ends[index])], faded, 1.5f);
            if (user is { } from && path is { LineOfSight: false, Position: { } scatterer })
            {
                plot.Stroke([plane.Project(from), plane.Project(scatterer)], faded, 1, dashed: true);
            }
        }

        plot.Cloud(elements, FigurePalette.Ink, 4);
        plot.Cloud(
            section.Paths.Skip(MostInColour).Select(path => path.Position).OfType<Point3>().Select(plane.Project), FigurePalette.Frame, 5);
        foreach (var (index, path) in paths.Index())
        {
            DrawSource(plot, plane, index, path, plane.Project(ends[index]));
        }

        plot.Mark(section.Truth.Select(truth => plane.Project(truth.Position)), FigurePalette.Ink, 17, MarkerShape.OpenCircle);
    }

    private void DrawSource(Plot plot, Plane plane, int index, PathEstimate path, Coordinates at)
    {
        Color colour = FigurePalette.Series(index);
        Coordinates origin = plane.Project(centre);
        var (sin, cos) = Math.SinCos(Math.Atan2(at.Y - origin.Y, at.X - origin.X));
        if (path.Position is null)
        {
            double size = plot.Axes.Bottom.Range.Span / 50;
            Coordinates Barb(int side) => new(at.X - (size * (cos + (side * sin / 2))), at.Y - (size * (sin - (side * cos / 2))));
            plot.Stroke([Barb(1), at, Barb(-1)], colour, 2);
        }
        else
        {
            var ellipse = path.ErrorEllipse(plane.Across, plane.Up).Select(p => new Coordinates(at.X + p.U, at.Y + p.V));
            plot.Shape(ellipse, colour.WithAlpha(0.25), colour);
            plot.Mark([at], colour, path.LineOfSight ? 12 : 8, path.LineOfSight ? MarkerShape.FilledDiamond : MarkerShape.FilledCircle);
        }

        plot.Tag($"{index + 1}", at, colour, right: (18 * cos) - (10 * sin), up: (18 * sin) + (10 * cos));
    }

    private LegendItem?[] KeyItems() =>
    [
        FigureKey.Line("array", FigurePalette.Ink, 4),
        section.Paths.Any(p => p is { LineOfSight: true, Position: not null })
            ? FigureKey.Marker("user", MarkerShape.FilledDiamond, FigurePalette.Muted, 11)
            : null,
        section.Paths.Any(p => p is { LineOfSight: false, Position: not null })
            ? FigureKey.Marker("scatterer", MarkerShape.FilledCircle, FigurePalette.Muted, 8)
            : null,
        section.Truth.Count > 0 ? FigureKey.Marker("truth", MarkerShape.OpenCircle, FigurePalette.Ink, 13) : null,
    ];
}
