using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ElaaLab.Studies.Output;

/// <summary>A map of the first trial's estimates, and beside it a close-up of the errors in many trials, seen from above.</summary>
internal static class PositionsFigure
{
    private const int MostCloseUps = 3, MostTrials = 300;

    public static Figure Draw(StudyResults results)
    {
        int shown = results.Study.Axis.Shown;
        TrialResult[] trials = [.. results.TrialsAt(shown).Take(MostTrials)];
        ArrayGeometry array = results.Study.Settings[shown].Geometry;
        MethodLooks[] methods = MethodLooks.Detectors(results.Study);

        var figure = new Figure(860, 520);
        FigureBox page = figure.Page.AboveKey(66, 32, 20), map = page with { Width = 420 }, side = page.Inset(510, 0, 0, 0);
        DrawMap(figure.Axes(map, "x (m)", "y (m)", $"Trial 1, {results.Study.Axis.ShownText}"), map, array, trials[0], methods);
        int closeUps = Math.Min(trials[0].Paths.Count, MostCloseUps);
        for (int path = 0; path < closeUps; path++)
        {
            string heading = FormattableString.Invariant($"{MethodLooks.PathName(path)}, {trials.Length} trials");
            string along = path == closeUps - 1 ? "Error along the path (m)" : "";
            Plot plot = figure.Axes(side.Cell(path, closeUps, 1, 0, 54), along, "Across (mm)", heading);
            DrawErrors(plot, array, trials, path, methods);
        }

        LegendItem[] scene =
            [FigureKey.Line("array", FigurePalette.Ink, 4), FigureKey.Marker("truth", MarkerShape.Cross, FigurePalette.Ink)];
        FigureKey.Draw(figure, figure.Page, scene.Concat(methods.Select(method => method.Legend)));
        return figure;
    }

    private static void DrawMap(Plot plot, FigureBox box, ArrayGeometry array, TrialResult trial, MethodLooks[] methods)
    {
        Coordinates[] elements = [.. array.Positions.Select(p => new Coordinates(p.X, p.Y))];
        Coordinates[] sources = [.. trial.Paths.Select(path => FromAbove(path.Position))];
        foreach (var (path, source) in sources.Index())
        {
            plot.Stroke([sources[0], source, new(array.Centre.X, array.Centre.Y)], FigurePalette.Frame, 1, dashed: path > 0);
            plot.Tag(MethodLooks.PathName(path), source, FigurePalette.Ink, 0, source.Y < array.Centre.Y ? -18 : 18);
        }

        plot.Cloud(elements, FigurePalette.Ink, 4);
        plot.Mark(sources, FigurePalette.Ink, 12, MarkerShape.Cross);
        foreach (MethodLooks method in methods)
        {
            IEnumerable<double[]> found = trial.Methods[method.Index].Paths.Select(path => path?.Position).OfType<double[]>();
            plot.Mark(found.Select(FromAbove), method.Colour, 11, method.Marker);
        }

        plot.FitToScale(box, [.. elements, .. sources], 44);
    }

    private static void DrawErrors(Plot plot, ArrayGeometry array, TrialResult[] trials, int path, MethodLooks[] methods)
    {
        Coordinates truth = FromAbove(trials[0].Paths[path].Position);
        var (sin, cos) = Math.SinCos(Math.Atan2(truth.Y - array.Centre.Y, truth.X - array.Centre.X));
        Coordinates Error(double[] found)
        {
            double x = found[0] - truth.X, y = found[1] - truth.Y;
            return new((x * cos) + (y * sin), 1000 * ((y * cos) - (x * sin)));
        }

        List<Coordinates> all = [];
        foreach (MethodLooks method in methods)
        {
            Coordinates[] errors =
                [.. trials.Select(trial => trial.Methods[method.Index].Paths[path]?.Position).OfType<double[]>().Select(Error)];
            plot.Cloud(errors, method.Colour.WithAlpha(0.7), method == methods[0] ? 5 : 2.5f);
            all.AddRange(errors);
        }

        // A few gross errors would shrink the rest to a dot.
        static double Reach(IEnumerable<double> errors) => 2 * errors.Select(Math.Abs).Append(1e-9).Percentile(90);

        double along = Reach(all.Select(error => error.X)), across = Reach(all.Select(error => error.Y));
        plot.Mark([new(0, 0)], FigurePalette.Ink, 12, MarkerShape.Cross);
        plot.Axes.Left.TickGenerator = new NumericAutomatic { LabelFormatter = AxisTicks.Label, TargetTickCount = 5 };
        plot.Axes.SetLimits(-along, along, -across, across);
    }

    private static Coordinates FromAbove(double[] position) => new(position[0], position[1]);
}
