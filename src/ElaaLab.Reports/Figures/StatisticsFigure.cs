using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>Path loss, delay spread and K-factor: along a line or ring, or over the face of a planar array.</summary>
internal sealed class StatisticsFigure(ReportSection section, ChannelExcerpt excerpt, ArrayLayout layout)
{
    private const int MostDots = 1000;

    public string Caption => "Path loss is one over the mean power, less the noise if it was estimated, with the antennas left in. "
        + (excerpt.Transform.IsWideband
            ? "The measured delay spread counts delays within 30 dB of the peak and 11 dB above the noise. "
                + "The measured K-factor is from the moments of the power over the band. "
            : "The band has too few frequencies to measure a delay spread. "
                + (TaperHidesFading ? "" : "The measured K-factor is from the moments of the power over 15 neighbouring elements. "))
        + (section.Paths.Count > 0 ? "The fitted values add the paths' powers, and set the strongest against the rest." : "")
        + excerpt.Omissions;

    /// <summary>A narrow band's fading is measured along the array, where an antenna's pattern would pass for it.</summary>
    private bool TaperHidesFading => !excerpt.Transform.IsWideband && section.Paths is [{ Envelope.Count: > 0 }, ..];

    public Figure Draw()
    {
        var measured = ElementStatistics.Measured(excerpt, section.Estimate?.NoiseVariance is > 0 and var noise ? noise : 0);
        ElementStatistics? fitted = section.Paths.Count > 0 ? ElementStatistics.Fitted(excerpt, layout.Geometry, section.Paths) : null;
        Statistic[] all =
        [
            new("Path loss", "dB", measured.PathLoss, fitted?.PathLoss ?? []),
            new("Delay spread", "ns", measured.DelaySpread, fitted?.DelaySpread ?? []),
            new("K-factor", "dB", TaperHidesFading ? [] : measured.KFactor, fitted?.KFactor ?? []),
        ];
        Statistic[] known = [.. all.Where(statistic => statistic.Measured.Concat(statistic.Fitted).Any(double.IsFinite))];
        return layout.Topology == ArrayTopology.Mesh ? DrawFaces(known) : DrawRows(known);
    }

    private Figure DrawRows(Statistic[] statistics)
    {
        var figure = new Figure(1000, (150 * statistics.Length) + 76);
        int[] shown = Enumerable.Range(0, excerpt.Elements.Count).ToArray().Thin(MostDots);
        IEnumerable<Coordinates> Points(double[] values) =>
            shown.Take(values.Length).Select(i => new Coordinates(excerpt.Elements[i].Place + 1, values[i]));
        Color dots = FigurePalette.Series(0).WithAlpha(0.7), line = FigurePalette.Series(1);
        foreach (var (index, statistic) in statistics.Index())
        {
            bool lowest = index == statistics.Length - 1;
            FigureBox box = figure.Page.AboveKey(70, 16, 20).Cell(index, statistics.Length, 1, 0, 22);
            Plot plot = figure.Axes(box, lowest ? layout.RowLabel : "", statistic.Label);
            plot.Axes.Bottom.TickLabelStyle.IsVisible = lowest;
            plot.Cloud(Points(statistic.Measured), dots, shown.Length > 200 ? 3 : 4.5f);
            plot.Stroke(Points(statistic.Fitted), line, 1.6f);
            var (low, high) = Limits([.. statistic.Measured, .. statistic.Fitted], 0.003);
            plot.Axes.SetLimits(0.5, layout.Order.Count + 0.5, low - (0.08 * (high - low)), high + (0.08 * (high - low)));
            plot.Axes.Left.TickAtLeastEvery((high - low) / 2);
        }

        LegendItem measured = FigureKey.Marker("measured", MarkerShape.FilledCircle, dots, 5);
        FigureKey.Draw(figure, figure.Page, measured, section.Paths.Count > 0 ? FigureKey.Line("from the fitted paths", line) : null);
        return figure;
    }

    private Figure DrawFaces(Statistic[] statistics)
    {
        const int Column = 380, Margins = 150;
        var face = new ArrayFace(layout);
        int[] read = [.. excerpt.Elements.Select(element => element.Index)];
        int NearestRead(int element) =>
            Math.Min(read.Length - 1, Array.BinarySearch(read, element) switch { < 0 and var next => ~next, var at => at });

        var figure = new Figure(Column * statistics.Length, (int)(face.Aspect * (Column - Margins)) + 86);
        foreach (var (index, statistic) in statistics.Index())
        {
            bool measured = statistic.Measured.Any(double.IsFinite);
            double[] values = measured ? statistic.Measured : statistic.Fitted;
            var (low, high) = Limits(values, 0.01);
            var scale = new ColourScale(low, high, statistic.Label);
            FigureBox box = figure.Page.Cell(index, 1, statistics.Length, 0, 0).Inset(64, 32, Margins - 64, 54);
            face.Draw(
                figure, box, $"{statistic.Name}, {(measured ? "measured" : "fitted")}", scale, element => values[NearestRead(element)]);
            scale.DrawBar(figure, box);
        }

        return figure;
    }

    /// <summary>All but the most extreme share at each end, and at least one unit.</summary>
    private static (double Low, double High) Limits(double[] values, double extreme)
    {
        double low = values.Quantile(extreme), high = values.Quantile(1 - extreme), lacking = Math.Max(0, 1 - (high - low));
        return (low - (lacking / 2), high + (lacking / 2));
    }

    private sealed record Statistic(string Name, string Unit, double[] Measured, double[] Fitted)
    {
        public string Label => $"{Name} ({Unit})";
    }
}
