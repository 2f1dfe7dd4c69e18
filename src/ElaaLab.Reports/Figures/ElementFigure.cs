using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>Something that has a value at each element, or NaN where that is not known.</summary>
internal sealed record ElementSeries(string Name, string Unit, double[] Values)
{
    public string Label => $"{Name} ({Unit})";
}

/// <summary>A panel for each series that has any value: along a line or ring, or over the face of a planar array.</summary>
internal sealed class ElementFigure(ArrayLayout layout, IEnumerable<ElementSeries> all)
{
    private const int MostDots = 1000, MostFacesAcross = 3;

    private readonly ElementSeries[] known = [.. all.Where(series => series.Values.Any(double.IsFinite))];

    public bool HasContent => known.Length > 0;

    public Figure Draw() => layout.Topology == ArrayTopology.Mesh ? DrawFaces() : DrawRows();

    /// <summary>All but the most extreme share at each end, and at least a tenth of a unit.</summary>
    private static (double Low, double High) Limits(double[] values, double extreme)
    {
        double low = values.Quantile(extreme), high = values.Quantile(1 - extreme), lacking = Math.Max(0, 0.1 - (high - low));
        return (low - (lacking / 2), high + (lacking / 2));
    }

    private Figure DrawRows()
    {
        int columns = known.Length > 3 ? 2 : 1, rows = (known.Length + columns - 1) / columns;
        var figure = new Figure(1000, (156 * rows) + 50);
        foreach (var (index, series) in known.Index())
        {
            bool lowest = index + columns >= known.Length;
            FigureBox box = figure.Page.Inset(56, 32, 20, 54).Cell(index, rows, columns, 64, 36);
            Plot plot = figure.Axes(box, lowest ? layout.RowLabel : "", heading: series.Label);
            plot.Axes.Bottom.TickLabelStyle.IsVisible = lowest;
            Coordinates[] points =
                [.. layout.Order.Select((element, place) => new Coordinates(place + 1, series.Values[element])).Where(p => p.AreReal)];
            plot.Cloud(points.Thin(MostDots), FigurePalette.Series(0).WithAlpha(0.8), points.Length > 200 ? 3 : 4.5f);
            var (low, high) = Limits(series.Values, 0.003);
            plot.Axes.SetLimits(0.5, layout.Order.Count + 0.5, low - (0.08 * (high - low)), high + (0.08 * (high - low)));
            plot.Axes.Left.TickAtLeastEvery((high - low) / 2);
        }

        return figure;
    }

    private Figure DrawFaces()
    {
        const int Column = 340, Margins = 130;
        var face = new ArrayFace(layout);
        int columns = Math.Min(known.Length, MostFacesAcross), rows = (known.Length + columns - 1) / columns;
        var figure = new Figure(Column * columns, rows * ((int)(face.Aspect * (Column - Margins)) + 86));
        foreach (var (index, series) in known.Index())
        {
            var (low, high) = Limits(series.Values, 0.01);
            var scale = new ColourScale(low, high, "");
            FigureBox box = figure.Page.Cell(index, rows, columns, 0, 0).Inset(64, 32, Margins - 64, 54);
            face.Draw(figure, box, series.Label, scale, element => series.Values[element]);
            scale.DrawBar(figure, box);
        }

        return figure;
    }
}
