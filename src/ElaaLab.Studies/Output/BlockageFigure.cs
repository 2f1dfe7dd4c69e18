using ScottPlot;
using ScottPlot.TickGenerators;

namespace ElaaLab.Studies.Output;

/// <summary>
/// Which elements each path cannot reach, and how often they were found. Blockage that is drawn anew is shown for the first trial.
/// </summary>
internal static class BlockageFigure
{
    private const int MostPaths = 6;

    private static readonly Color Shadow = FigurePalette.Frame.WithAlpha(0.4);

    public static Figure Draw(StudyResults results)
    {
        int shown = results.Study.Axis.Shown, elements = results.Study.Settings[shown].Geometry.Count;
        IReadOnlyList<TrialResult> all = results.TrialsAt(shown);
        bool same = all.All(trial => trial.Paths.Zip(all[0].Paths, (a, b) => a.Blocked.SequenceEqual(b.Blocked)).All(equal => equal));
        IReadOnlyList<TrialResult> trials = same ? all : [all[0]];
        MethodLooks[] methods = MethodLooks.Detectors(results.Study);

        int paths = Math.Min(all[0].Paths.Count, MostPaths);
        var figure = new Figure(760, 70 + (140 * paths));
        FigureBox page = figure.Page.AboveKey(66, 32, 20);
        string which = same ? FormattableString.Invariant($"{trials.Count} trials") : "Trial 1";
        figure.Text($"{which}, {results.Study.Axis.ShownText}", page.Right, page.Top - 6, Alignment.LowerRight);
        for (int path = 0; path < paths; path++)
        {
            Plot plot = figure.Axes(
                page.Cell(path, paths, 1, 0, 50), path == paths - 1 ? "Element" : "", "Blocked (%)", MethodLooks.PathName(path));
            foreach (ElementRange run in all[0].Paths[path].Blocked)
            {
                double left = run.First - 0.5, right = run.Last + 0.5;
                plot.Shape([new(left, 0), new(right, 0), new(right, 100), new(left, 100)], Shadow, Colors.Transparent);
            }

            foreach (MethodLooks method in methods)
            {
                plot.Stroke(
                    Steps(trials.Select(trial => trial.Methods[method.Index].Paths[path]), elements),
                    method.Colour,
                    Width(method, methods));
            }

            plot.Axes.Left.TickGenerator = new NumericManual([0, 50, 100], ["0", "50", "100"]);
            plot.Axes.SetLimits(0.5, elements + 0.5, -6, 106);
        }

        IEnumerable<LegendItem> calls = methods.Select(m => FigureKey.Line($"called blocked by {m.Name}", m.Colour, Width(m, methods)));
        FigureKey.Draw(figure, figure.Page, calls.Prepend(FigureKey.Patch("truly blocked", Shadow)));
        return figure;
    }

    private static float Width(MethodLooks method, MethodLooks[] methods) => method == methods[^1] ? 1.5f : 3.5f;

    /// <summary>The percentage of trials in which each element was called blocked, as a staircase.</summary>
    private static IEnumerable<Coordinates> Steps(IEnumerable<FoundPath?> found, int elements)
    {
        var calls = new int[elements];
        foreach (int element in found.SelectMany(path => path?.Blocked ?? []).SelectMany(run => run.Indices))
        {
            calls[element]++;
        }

        double each = 100.0 / found.Count();
        return calls.SelectMany((count, n) => new Coordinates[] { new(n + 0.5, count * each), new(n + 1.5, count * each) });
    }
}
