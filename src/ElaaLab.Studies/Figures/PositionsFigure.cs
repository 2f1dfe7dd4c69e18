using ElaaLab.Reports;
using ElaaLab.Studies.Scoring;
using ElaaLab.Studies.Trials;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ElaaLab.Studies.Figures;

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
        Box page = figure.Page.Inset(66, 32, 20, 52 + Key.Height), map = page with { Width = 420 }, side = page.Inset(510, 0, 0, 0);
        DrawMap(figure.Axes(map, "x (m)", "y (m)", $"Trial 1, {results.Study.Axis.ShownText}"), map, array, trials[0], methods);
        int closeUps = Math.Min(trials[0].Paths.Count, MostCloseUps);
        for (int path = 0; path < closeUps; path++)
        {
            string heading = FormattableString.Invariant($"{MethodLooks.PathName(path)}, {trials.Length} trials");
            string along = path == closeUps - 1 ? "Error along the path (m)" : "";
            Plot plot = figure.Axes(side.Cell(path, closeUps, 1, 0, 54), along, "Across (mm)", heading);
            DrawErrors(plot, array, trials, path, methods);
        }

        LegendItem[] scene = [Key.Line("array", Palette.Ink, 4), Key.Marker("truth", MarkerShape.Cross, Palette.Ink)];
        Key.Draw(figure, figure.Page, scene.Concat(methods.Select(method => method.Legend)));
        return figure;
    }

    private static void DrawMap(Plot plot, Box box, ArrayGeometry array, TrialResult trial, MethodLooks[] methods)
    {
        Coordinates[] elements = [.. array.Positions.Select(Plane.XY.Project)];
        Coordinates[] sources = [.. trial.Paths.Select(path => FromAbove(path.Position))];
        foreach (var (path, source) in sources.Index())
        {
            plot.Stroke([sources[0], source, Plane.XY.Project(array.Centre)], Palette.Frame, 1, dashed: path > 0);
            plot.Tag(MethodLooks.PathName(path), source, Palette.Ink, 0, source.Y < array.Centre.Y ? -18 : 18);
        }

        plot.Cloud(elements, Palette.Ink, 4);
        plot.Mark(sources, Palette.Ink, 12, MarkerShape.Cross);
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
        plot.Mark([new(0, 0)], Palette.Ink, 12, MarkerShape.Cross);
        plot.Axes.Left.TickGenerator = new NumericAutomatic { LabelFormatter = PlotStyling.Number, TargetTickCount = 5 };
        plot.Axes.SetLimits(-along, along, -across, across);
    }

    private static Coordinates FromAbove(double[] position) => new(position[0], position[1]);
}
