using ScottPlot.TickGenerators;

namespace ElaaLab.Plotting.Style;

/// <summary>The fonts, colours and ticks that every panel starts with.</summary>
internal static class HouseStyle
{
    public const float TextSize = 13;

    public static Plot Create(string xLabel, string yLabel, string title)
    {
        BuiltInFont.Register();
        var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Grid.MajorLineColor = FigurePalette.Faint;
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        plot.Title(title, TextSize + 1);
        plot.Axes.Title.Label.ForeColor = FigurePalette.Ink;
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            Style(axis);
        }

        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Legend.FontSize = TextSize - 1;
        plot.Legend.FontColor = FigurePalette.Ink;
        plot.Legend.OutlineColor = FigurePalette.Faint;
        plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.88);
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.Alignment = Alignment.UpperRight;
        return plot;
    }

    private static void Style(IAxis axis)
    {
        axis.Label.Bold = false;
        axis.Label.FontSize = TextSize;
        axis.Label.ForeColor = FigurePalette.Ink;
        axis.TickLabelStyle.FontSize = TextSize - 1;
        axis.TickLabelStyle.ForeColor = FigurePalette.Muted;
        axis.FrameLineStyle.Color = axis.MajorTickStyle.Color = FigurePalette.Frame;
        axis.MinorTickStyle.Length = 0;
        axis.TickGenerator = new NumericAutomatic { LabelFormatter = AxisTicks.Label, MinimumTickSpacing = axis is IXAxis ? 44 : 22 };
    }
}
