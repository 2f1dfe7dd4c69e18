using System.Globalization;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace ElaaLab.Reports;

/// <summary>The house style, and the few things that most panels draw.</summary>
internal static class PlotStyling
{
    public const float TextSize = 13;

    public static Plot Create(string xLabel, string yLabel, string title)
    {
        BuiltInFont.Register();
        var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Grid.MajorLineColor = Palette.Faint;
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        plot.Title(title, TextSize + 1);
        plot.Axes.Title.Label.ForeColor = Palette.Ink;
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            Style(axis);
        }

        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Legend.FontSize = TextSize - 1;
        plot.Legend.FontColor = Palette.Ink;
        plot.Legend.OutlineColor = Palette.Faint;
        plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.88);
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.Alignment = Alignment.UpperRight;
        return plot;
    }

    public static void Style(IAxis axis)
    {
        axis.Label.Bold = false;
        axis.Label.FontSize = TextSize;
        axis.Label.ForeColor = Palette.Ink;
        axis.TickLabelStyle.FontSize = TextSize - 1;
        axis.TickLabelStyle.ForeColor = Palette.Muted;
        axis.FrameLineStyle.Color = axis.MajorTickStyle.Color = Palette.Frame;
        axis.MinorTickStyle.Length = 0;
        axis.TickGenerator = new NumericAutomatic { LabelFormatter = Number, MinimumTickSpacing = axis is IXAxis ? 44 : 22 };
    }

    /// <summary>A number as an axis shows it: with a true minus sign, and without the dust of rounding.</summary>
    public static string Number(double value) =>
        (Math.Round(value, 12) + 0.0).ToString("G10", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>
    /// A line in the colour of series <paramref name="index"/>, named in the legend. Values that are not finite leave gaps.
    /// </summary>
    public static Scatter Series(
        this Plot plot, int index, IEnumerable<double> xs, IEnumerable<double> ys, string name = "", bool markers = false)
    {
        Coordinates[] points = [.. xs.Zip(ys, (x, y) => new Coordinates(x, double.IsFinite(y) ? y : double.NaN))];
        Scatter line = plot.Add.Scatter(points, Palette.Series(index));
        line.LineWidth = 1.8f;
        line.MarkerShape = Palette.Marker(index);
        line.MarkerSize = markers ? 7 : 0;
        line.LegendText = name;
        return line;
    }

    /// <summary>
    /// Puts a tick at each multiple of a step, rounded down to 1, 2 or 5 times a power of ten. Automatic ticks can leave
    /// a small panel with only one.
    /// </summary>
    public static void TickAtLeastEvery(this IAxis axis, double step)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(step)));
        int digit = (step / decade) switch { >= 5 => 5, >= 2 => 2, _ => 1 };
        axis.TickGenerator = new NumericFixedInterval(digit * decade) { LabelFormatter = Number };
    }

    /// <summary>Labels an axis whose values were plotted as their <see cref="Math.Log10"/>.</summary>
    public static void Logarithmic(this IAxis axis)
    {
        axis.TickGenerator = new LogTicks();
        axis.MinorTickStyle.Length = 2;
        axis.MinorTickStyle.Color = Palette.Frame;
    }
}
