using ElaaLab.Priors;
using ScottPlot;
using ScottPlot.Plottables;

namespace ElaaLab.Reports.Figures;

/// <summary>
/// Measured against modelled lengths of shadows and of the stretches between them. An Ising chain's curves are nearly straight.
/// </summary>
internal static class RunLengthFigure
{
    public static Figure Draw(PriorFit fit)
    {
        int rows = fit.Couplings.Count;
        var figure = new Figure(900, 360 * rows);
        var (step, unit) = fit.Prior.Spacing is { } spacing ? (spacing, "m") : (1, "elements");
        foreach (var (row, part) in fit.Couplings.Index())
        {
            string paths = rows == 1 ? "" : $", {part.Paths.Replace('_', ' ')}";
            Compare(row * 2, $"Shadows{paths}", part.Measured.Shadows, part.Modelled.Shadows);
            Compare((row * 2) + 1, $"Clear stretches{paths}", part.Measured.Clearings, part.Modelled.Clearings);
        }

        return figure;

        void Compare(int cell, string title, IReadOnlyList<int> measured, IReadOnlyList<int> modelled)
        {
            Plot plot = figure.Panel(figure.Page.Cell(cell, rows, 2, 0, 0), $"Length ({unit})", "Share at least this long", title);
            double floor = Math.Log10(0.3 / Math.Max(30, measured.Count));
            var data = Survival(measured);
            var model = Survival(modelled).Where(point => point.LogShare >= floor).ToArray();
            Scatter Curve(int series, (int Length, double LogShare)[] points) =>
                plot.Add.Scatter(points.Select(p => new Coordinates(p.Length * step, p.LogShare)).ToArray(), FigurePalette.Series(series));
            Scatter dots = Curve(0, data), line = Curve(1, model);
            (dots.LegendText, dots.LineWidth, dots.MarkerSize) = ($"measured ({measured.Count})", 0, 7);
            (line.LegendText, line.LineWidth, line.MarkerSize) = ("fitted prior", 1.8f, 0);
            plot.Legend.Alignment = Alignment.LowerLeft;
            plot.Axes.Left.Logarithmic();
            plot.Axes.SetLimits(0, 1.05 * step * data.Concat(model).Select(p => p.Length).DefaultIfEmpty(1).Max(), floor, 0.1);
        }
    }

    private static (int Length, double LogShare)[] Survival(IReadOnlyList<int> runs) =>
        [.. runs.Order().Select((length, shorter) => (length, Math.Log10(1 - ((double)shorter / runs.Count))))
            .DistinctBy(point => point.length)];
}
