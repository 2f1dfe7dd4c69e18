using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>
/// Which elements see each path, over the amplitude that was measured: in rows for a line, on the array's face otherwise.
/// </summary>
internal sealed class VisibilityFigure(ReportSection section, ArrayLayout layout, int mostPaths = 16)
{
    private const int MostDots = 1500;

    /// <summary>Where a path is lost in the noise its amplitude can be anything, which must not flatten the rest.</summary>
    private const double HighestAmplitude = 2.6;

    private static readonly Color BlockedOutline = Color.FromHex("#FF7A33");

    private readonly PathEstimate[] paths = [.. section.Paths.Take(mostPaths)];
    private readonly PathTruth?[] truths = section.MatchTruth();

    public string Caption => (InRows
            ? "Each element's probability of seeing the path, over the path's amplitude there with the other paths removed. "
            : "Each path's amplitude at each element, with the other paths removed. "
                + "The outline encloses the elements that are more likely blocked than not. ")
        + "An undisturbed spherical wave has amplitude 1."
        + (section.Paths.Count > paths.Length ? $" The {paths.Length} strongest paths are shown." : "");

    private bool InRows => layout.Topology == ArrayTopology.Chain;

    private bool HasAmplitudes => paths.Any(path => path.Amplitude.Count > 0);

    private bool HasTruth => truths.Any(truth => truth is not null);

    private LegendItem? NotMeasured =>
        layout.Order.Any(element => IsUnmeasured(paths[0], element)) ? FigureKey.Patch("not measured", FigurePalette.Faint) : null;

    public Figure Draw()
    {
        int width = paths.Length == 1 ? 720 : 1000;
        var figure = new Figure(width, HeightAt(width));
        Draw(figure, figure.Page);
        return figure;
    }

    /// <summary>The height that the figure needs at a width.</summary>
    public int HeightAt(float width)
    {
        var (rows, columns) = GridAt(width);
        float panel = InRows
            ? Math.Max(66, 270 / rows) + 30
            : (new ArrayFace(layout).Aspect * Math.Min(360, ((width - 90) / columns) - 70)) + 84;
        return (int)((rows * panel) + FigureKey.Height + (InRows ? 54 : 0));
    }

    public void Draw(Figure figure, FigureBox area)
    {
        var (rows, columns) = GridAt(area.Width);
        if (InRows)
        {
            DrawRows(figure, area, rows, columns);
        }
        else
        {
            DrawFaces(figure, area, rows, columns);
        }
    }

    private static bool IsUnmeasured(PathEstimate path, int element) => path.Amplitude.Count > 0 && double.IsNaN(path.AmplitudeAt(element));

    private (int Rows, int Columns) GridAt(float width)
    {
        int columns = InRows ? (paths.Length > 6 ? 2 : 1) : Math.Min(paths.Length, paths.Length == 4 ? 2 : (int)(width / 290));
        return ((paths.Length + columns - 1) / columns, columns);
    }

    private void DrawRows(Figure figure, FigureBox area, int rows, int columns)
    {
        FigureBox grid = area.AboveKey(64, 32, 20);
        foreach (var (index, path) in paths.Index())
        {
            bool lowest = index + columns >= paths.Length;
            FigureBox box = grid.Cell(index, rows, columns, 48, 30);
            Plot plot = figure.Axes(box, lowest ? layout.RowLabel : "", heading: Heading(index));
            plot.Axes.Bottom.TickLabelStyle.IsVisible = lowest;
            string blocked = PathText.BlockedInBrief(path, terse: columns > 1);
            figure.Text(blocked, box.Right, box.Top - 6, Alignment.LowerRight).ForeColor = FigurePalette.Muted;
            DrawRow(plot, path, truths[index], FigurePalette.Series(index));
        }

        figure.Text("Visibility, relative amplitude", area.Left + 22, grid.Top + (grid.Height / 2), Alignment.MiddleCenter).Rotation = -90;
        FigureKey.Draw(
            figure,
            area.Inset(30, 0, 0, 0),
            FigureKey.Line("visibility", FigurePalette.Muted),
            HasAmplitudes ? FigureKey.Marker("measured amplitude", MarkerShape.FilledCircle, FigurePalette.Ink.WithAlpha(0.6), 4) : null,
            paths.Any(path => path.Envelope.Count > 0) ? FigureKey.Line("fitted taper", FigurePalette.Muted, 1.2f, dashed: true) : null,
            HasTruth ? FigureKey.Line("truly blocked", FigurePalette.Ink, 4) : null,
            NotMeasured);
    }

    private void DrawRow(Plot plot, PathEstimate path, PathTruth? truth, Color colour)
    {
        IReadOnlyList<int> order = layout.Order;
        int[] places = Enumerable.Range(0, order.Count).ToArray().Thin(MostDots);
        double top = Math.Clamp(1.12 * order.Select(path.AmplitudeAt).Append(1).Quantile(0.99), 1.4, HighestAmplitude);
        Coordinates[] steps = [.. places.SelectMany((place, i) => new Coordinates[]
        {
            new(place + 0.5, path.Visibility[order[place]]),
            new((i + 1 < places.Length ? places[i + 1] : order.Count) + 0.5, path.Visibility[order[place]]),
        })];
        var gaps = Numbers.Runs(order.Count, place => IsUnmeasured(path, order[place])).Select(run =>
            new Coordinates[] { new(run.First - 0.5, 0), new(run.Last + 0.5, 0), new(run.Last + 0.5, top), new(run.First - 0.5, top) });
        plot.Patches(gaps, FigurePalette.Faint, lineWidth: 0.1f);
        plot.Shape(
            [new(steps[0].X, 0), .. steps.Where(step => step.AreReal), new(steps[^1].X, 0)], colour.WithAlpha(0.14), Colors.Transparent);
        var amplitudes = places.Select(place => new Coordinates(place + 1, path.AmplitudeAt(order[place])));
        plot.Cloud(amplitudes, FigurePalette.Ink.WithAlpha(0.6), order.Count > 200 ? 2.2f : 3.6f);
        plot.Stroke(steps, colour, 2);
        if (path.Envelope.Count > 0)
        {
            plot.Stroke(places.Select(place => new Coordinates(place + 1, path.TaperAt(order[place]))), colour, 1.2f, dashed: true);
        }

        foreach (var (first, last) in Numbers.Runs(order.Count, place => truth?.Visible[order[place]] == false))
        {
            plot.Stroke([new(first - 0.5, -0.08 * top), new(last + 0.5, -0.08 * top)], FigurePalette.Ink, 4)
                .LineStyle.StrokeCap = SkiaSharp.SKStrokeCap.Butt;
        }

        double[] ticks = paths.Length < 3 ? [0, 0.5, 1, 1.5, 2] : [0, 1, 2];
        plot.Axes.Left.SetTicks(ticks, [.. ticks.Select(AxisTicks.Label)]);
        plot.Axes.SetLimits(0.5, order.Count + 0.5, (truth is null ? -0.04 : -0.15) * top, top);
    }

    private void DrawFaces(Figure figure, FigureBox area, int rows, int columns)
    {
        var face = new ArrayFace(layout);
        FigureBox grid = area.AboveKey(64, 32, 90);
        double highest = paths.SelectMany(path => layout.Order.Select(path.AmplitudeAt)).Append(1).Quantile(0.98);
        ColourScale scale = HasAmplitudes
            ? new(0, Math.Clamp(highest, 1.2, HighestAmplitude), "Relative amplitude")
            : new(0, 1, "Visibility");
        foreach (var (index, path) in paths.Index())
        {
            double Value(int element) => HasAmplitudes ? path.AmplitudeAt(element) : path.Visibility[element];
            Plot plot = face.Draw(figure, grid.Cell(index, rows, columns, 70, 84), Heading(index), scale, Value);
            face.Outline(plot, path.IsBlockedAt, BlockedOutline, 3.6f);
            face.Outline(plot, element => truths[index]?.Visible[element] == false, FigurePalette.Ink, 1.1f);
        }

        scale.DrawBar(figure, grid with { Height = grid.Cell(0, rows, columns, 70, 84).Height });
        LegendItem? truth = HasTruth ? FigureKey.Line("truly blocked", FigurePalette.Ink, 1.1f) : null;
        FigureKey.Draw(figure, area, FigureKey.Line("found blocked", BlockedOutline, 3.6f), truth, NotMeasured);
    }

    private string Heading(int index) =>
        $"Path {index + 1}, {paths[index].KindName()} at {PathText.Fixed(double.RadiansToDegrees(paths[index].Angle), 1)}°";
}
