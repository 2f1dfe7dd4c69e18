namespace ElaaLab.Reports.Figures;

/// <summary>Chooses the figures that a recording and its estimate can fill. The sweeps are read when the first figure needs them.</summary>
internal sealed class SectionFigures(ReportSection section, CancellationToken cancellation)
{
    private readonly ArrayLayout layout = new(section.Header.Geometry);

    /// <summary>The figures that need no sweeps.</summary>
    public IEnumerable<FigurePlan> OfEstimate()
    {
        var map = new MapFigure(section, layout);
        yield return new("map", "Map", section.Paths.Count > 0 ? map.Caption : "The array, to scale.", map.Draw);
        if (section.Paths.Count > 0)
        {
            var visibility = new VisibilityFigure(section, layout);
            yield return new("visibility", "Visibility", visibility.Caption, visibility.Draw);
        }

        if (new ErrorFigure(section) is { HasContent: true } errors)
        {
            yield return new("errors", "Position errors", ErrorFigure.Caption, errors.Draw);
        }
    }

    public IEnumerable<FigurePlan> OfSweeps()
    {
        var excerpt = new ChannelExcerpt(section, layout, cancellation);
        if (!excerpt.HasSignal)
        {
            yield break;
        }

        if (excerpt.Frequencies.Count > 1)
        {
            var delay = new DelayFigure(excerpt, layout, section.Header.AbsoluteDelays);
            yield return new("delay", "Power by element and delay", delay.Caption, delay.Draw);
        }

        if (layout.Geometry.Aperture > 0 && excerpt.Frequencies[^1] > 0 && excerpt.Elements.Count(element => element.Power > 0) > 1)
        {
            var beam = new BeamFigure(excerpt, layout, section.Paths, cancellation);
            yield return new("angle-range", "Power by angle and range", beam.RangeCaption, beam.DrawByRange);
            if (layout.Matters(layout.Extent.Z) && (layout.Matters(layout.Extent.X) || layout.Matters(layout.Extent.Y)))
            {
                yield return new("direction", "Power by direction", beam.DirectionCaption, beam.DrawByDirection);
            }
        }

        var statistics = new StatisticsFigure(section, excerpt, layout);
        yield return new("statistics", "Path loss, delay spread and K-factor", statistics.Caption, statistics.Draw);
    }

    /// <summary>The map beside the visibility, for one slide.</summary>
    public Figure Overview()
    {
        const int MapWidth = 480, RestWidth = 680;
        var visibility = new VisibilityFigure(section, layout);
        var figure = new Figure(MapWidth + RestWidth, Math.Max(480, visibility.HeightAt(RestWidth)));
        new MapFigure(section, layout).Draw(figure, figure.Page with { Width = MapWidth }, [Plane.XY]);
        visibility.Draw(figure, figure.Page.Inset(MapWidth, 0, 0, 0));
        return figure;
    }
}
