using System.Numerics;

namespace ElaaLab.Reports.Figures;

/// <summary>Chooses the figures that a recording and its estimate can fill. The sweeps are read when the first figure needs them.</summary>
internal sealed class SectionFigures(ReportSection section, CancellationToken cancellation)
{
    private readonly ArrayLayout layout = new(section.Header.Geometry);

    /// <summary>The figures that need no sweeps.</summary>
    public IEnumerable<FigurePlan> OfEstimate()
    {
        var plan = new FloorPlanFigure(section, layout);
        yield return new("map", "Floor plan", plan.Caption, plan.Draw);
        if (new ShadowFigure(section, layout) is { HasContent: true } shadows)
        {
            yield return new("shadows", "Shadows against time", shadows.Caption, shadows.Draw);
        }

        if (section.Paths.Count > 0)
        {
            var visibility = new VisibilityFigure(section, layout);
            yield return new("visibility", "Visibility", visibility.Caption, visibility.Draw);
        }

        if (new ErrorFigure(section) is { HasContent: true } errors)
        {
            yield return new("errors", "Position errors", ErrorFigure.Caption, errors.Draw);
        }

        if (new ElementFigure(layout, BenchErrors()) is { HasContent: true } bench)
        {
            const string Caption = "The errors that the paths show, about their mean. The other results are corrected for them.";
            yield return new("bench", "Port gains and bend", Caption, bench.Draw);
        }
    }

    public IEnumerable<FigurePlan> OfSweeps()
    {
        var excerpt = new ChannelExcerpt(section, layout, cancellation);
        if (!excerpt.HasSignal)
        {
            yield break;
        }

        ChannelStatistics statistics = section.FindStatistics(cancellation);
        if (new ElementFigure(layout, QuotedValue.All.Select(value => value.Along(statistics))) is { HasContent: true } along)
        {
            const string Caption = "The values at each element. Values that cannot be determined are not drawn.";
            yield return new("statistics", "Channel statistics", Caption, along.Draw) { Table = StatisticsTable.Of(statistics, section) };
        }

        if (excerpt.Transform.IsWideband && new AngleDelayFigure(excerpt, layout, section.Paths, cancellation) is { HasContent: true } both)
        {
            yield return new("angle-delay", "Power by angle and delay", both.Caption, both.Draw);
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
            if (layout.Matters(layout.Extent.Z) && !layout.IsUpright)
            {
                yield return new("direction", "Power by direction", beam.DirectionCaption, beam.DrawByDirection);
            }
        }
    }

    /// <summary>The floor plan beside the strongest paths' visibility, or their shadows against time, for one slide.</summary>
    public Figure Overview()
    {
        const int PlanWidth = 620, RestWidth = 580, MostPaths = 6;
        var (shadows, visibility) = (new ShadowFigure(section, layout, MostPaths), new VisibilityFigure(section, layout, MostPaths));
        var figure = new Figure(PlanWidth + RestWidth, Math.Max(580, shadows.HasContent ? 0 : visibility.HeightAt(RestWidth)));
        new FloorPlanFigure(section, layout).Draw(figure, figure.Page with { Width = PlanWidth });
        if (shadows.HasContent)
        {
            shadows.Draw(figure, figure.Page.Inset(PlanWidth, 0, 0, 0), columns: 2);
        }
        else
        {
            visibility.Draw(figure, figure.Page.Inset(PlanWidth, 0, 0, 0));
        }

        return figure;
    }

    private ElementSeries[] BenchErrors()
    {
        IReadOnlyList<Complex> ports = section.Estimate?.PortGains ?? [];
        IReadOnlyList<Point3> offsets = section.Estimate?.Bend?.Offsets ?? [];

        // The bend is signed so that its middle has the sign of the sag.
        Point3 ahead = section.Estimate?.Bend is { } bend
            ? offsets[layout.Order[offsets.Count / 2]].Unit() * Math.CopySign(1, bend.Sag)
            : default;
        return
        [
            new("Port gain", "dB", [.. ports.Select(gain => Numbers.Decibels(gain.Power()))]),
            new("Port phase", "°", [.. ports.Select(gain => double.RadiansToDegrees(gain.Phase))]),
            new("Bend towards the sources", "mm", [.. offsets.Select(offset => 1e3 * offset.Dot(ahead))]),
        ];
    }
}
