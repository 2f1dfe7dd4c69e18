using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>A picture of the measured power beside those of the model and of what it leaves, on one colour scale.</summary>
internal static class PowerPictures
{
    /// <summary>
    /// Takes pictures of linear power, as [row][column] from the bottom left, and the values at their edges. The first is measured, the
    /// last of several is the residual, and one between them is the model.
    /// </summary>
    public static Figure Draw(double[][][] pictures, CoordinateRect extent, string xLabel, string yLabel, Action<Plot, int>? finish = null)
    {
        double[][][] levels = [.. pictures.Select(picture => picture.Select(row => row.Select(Numbers.Decibels).ToArray()).ToArray())];
        var scale = ColourScale.ForPower(levels[0].SelectMany(row => row), levels[^1].SelectMany(row => row));

        var figure = new Figure(pictures.Length > 1 ? 1000 : 720, 400);
        FigureBox row = figure.Page.Inset(66, 32, 92, 54);
        foreach (var (index, picture) in levels.Index())
        {
            FigureBox box = row.Cell(index, 1, pictures.Length, 42, 0);
            string heading = index == 0 ? "Measured" : index < pictures.Length - 1 ? "Model" : "Residual";
            Plot plot = figure.Axes(box, xLabel, index == 0 ? yLabel : "", heading);
            plot.Axes.Left.TickLabelStyle.IsVisible = index == 0;
            scale.Paint(plot, picture, extent);
            finish?.Invoke(plot, index);
        }

        scale.DrawBar(figure, row);
        return figure;
    }
}
