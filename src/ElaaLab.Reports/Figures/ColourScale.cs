using ScottPlot;
using ScottPlot.Plottables;

namespace ElaaLab.Reports.Figures;

/// <summary>The values that <see cref="FigurePalette.Heat"/> spans in the panels of one figure.</summary>
internal sealed record ColourScale(double Low, double High, string Label)
{
    /// <summary>From the floor of what is left to the peak of what was measured, both in dB, but over 20 to 50 dB.</summary>
    public static ColourScale ForPower(IEnumerable<double> measured, IEnumerable<double> left)
    {
        double high = Math.Ceiling(measured.Quantile(1)), floor = Math.Floor(left.Append(high).Quantile(0.35));
        return new(Math.Clamp(floor, high - 50, high - 20), high, "Power (dB)");
    }

    public Color ColourOf(double value) =>
        double.IsFinite(value) ? FigurePalette.Heat.GetColor(Math.Clamp((value - Low) / (High - Low), 0, 1)) : FigurePalette.Faint;

    /// <summary>Fills a panel with <paramref name="values"/>, given as [row][column] from the bottom left.</summary>
    public Heatmap Paint(Plot plot, double[][] values, CoordinateRect extent)
    {
        var cells = new double[values.Length, values[0].Length];
        for (int row = 0; row < values.Length; row++)
        {
            for (int column = 0; column < values[0].Length; column++)
            {
                cells[values.Length - 1 - row, column] = Math.Clamp(values[row][column], Low, High);
            }
        }

        Heatmap map = plot.Add.Heatmap(cells);
        map.Colormap = FigurePalette.Heat;
        map.ManualRange = new(Low, High);
        map.NaNCellColor = FigurePalette.Faint;
        map.Rectangle = extent;
        plot.HideGrid();
        plot.Axes.SetLimits(extent);
        return map;
    }

    /// <summary>Draws the bar that explains the colours, to the right of <paramref name="beside"/>. It needs 86 pixels.</summary>
    public void DrawBar(Figure figure, FigureBox beside)
    {
        const int Steps = 128;
        Plot bar = figure.Axes(new(beside.Right + 14, beside.Top, 12, beside.Height));
        double[][] ramp = [.. Enumerable.Range(0, Steps).Select(i => Low + ((High - Low) * (i + 0.5) / Steps))
            .Select(value => new[] { value, value })];
        Paint(bar, ramp, new(0, 1, Low, High)).Axes.YAxis = bar.Axes.Right;
        bar.Axes.Left.IsVisible = bar.Axes.Bottom.IsVisible = false;
        figure.Text(Label, beside.Right + 74, beside.Top + (beside.Height / 2), Alignment.MiddleCenter).Rotation = -90;
        bar.Axes.Right.TickAtLeastEvery((High - Low) / Math.Max(2, beside.Height / 90));
        bar.Axes.Right.Range.Set(Low, High);
    }
}
