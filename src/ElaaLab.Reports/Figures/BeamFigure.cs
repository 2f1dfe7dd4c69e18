using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>Power by angle and range, and for a planar array by both angles, before and after the fitted paths are removed.</summary>
internal sealed class BeamFigure(
    ChannelExcerpt excerpt, ArrayLayout layout, IReadOnlyList<PathEstimate> paths, CancellationToken cancellation)
{
    private const int RangeRows = 56, MostColumns = 360, MostAngles = 1800, MostCuts = 5, MostMarked = 12;

    private readonly Beamformer beamformer = new(excerpt, layout.Geometry);

    public string RangeCaption =>
        $"The power that {beamformer.ElementCount} elements gather when focused on each point, averaged over the band. "
            + "Range shows through the curvature of the wave alone, so a far source is a streak." + Marks
            + (Elevations.Length > 1 ? " Each cell shows the strongest of the paths' elevations." : "")
            + excerpt.Sidelobes + excerpt.Omissions;

    public string DirectionCaption =>
        "The power from each direction, at the best of a few ranges." + Marks + excerpt.Sidelobes + excerpt.Omissions;

    private string Marks => paths.Count > 0 ? " Circles mark the fitted paths." : "";

    private double[] Elevations => [.. paths.Select(path => path.Elevation ?? 0).DefaultIfEmpty()
        .DistinctBy(e => Math.Round(2 * e / beamformer.Beamwidth)).Take(MostCuts)];

    /// <summary>
    /// The decades of range to scan: around the paths found, and otherwise the part of the near field where focusing tells most.
    /// </summary>
    private (double Near, double Far) LogRanges
    {
        get
        {
            double aperture = layout.Geometry.Aperture;
            double[] known = [.. paths.Select(path => path.Range).OfType<double>().Where(range => range > 0)];
            double near = known.Length > 0 ? Math.Max(Math.Min(known.Min() / 2, 1.5 * aperture), known.Min() / 8) : aperture;
            double far = known.Length > 0 ? Math.Max(2.5 * known.Max(), 10 * near) : 40 * aperture;
            return (Math.Log10(near), Math.Log10(far));
        }
    }

    public Figure DrawByRange()
    {
        var (near, far) = LogRanges;
        double[] cuts = layout.IsUpright ? [paths.Count > 0 ? paths[0].Angle : 0] : Elevations;
        double[] ranges = [.. Enumerable.Range(0, RangeRows).Select(row => Math.Pow(10, near + ((far - near) * (row + 0.5) / RangeRows)))];
        return Draw(
            RangeRows,
            (near, far, "Range (m)"),
            (row, angle) => cuts.Select(cut =>
                layout.IsUpright ? Point3.FromPolar(ranges[row], cut, angle) : Point3.FromPolar(ranges[row], angle, cut)),
            path => path.Range is { } range ? Math.Log10(range) : far - (0.07 * (far - near)),
            plot => plot.Axes.Left.Logarithmic());
    }

    public Figure DrawByDirection()
    {
        double aperture = layout.Geometry.Aperture, far = 10 * aperture * aperture / beamformer.Wavelength;
        IEnumerable<double> likely = paths.Count > 0
            ? paths.Select(path => path.Range ?? far)
            : [far, 8 * aperture, 4 * aperture, 2 * aperture];
        double[] ranges = [.. likely.DistinctBy(range => Math.Round(far / 10 / range)).Take(MostCuts)];
        int rows = (int)Math.Clamp(Math.PI / beamformer.Beamwidth, 90, 180);
        return Draw(
            rows,
            (-90, 90, "Elevation (°)"),
            (row, angle) => ranges.Select(range => Point3.FromPolar(range, angle, Math.PI * (((row + 0.5) / rows) - 0.5))),
            path => double.RadiansToDegrees(path.Elevation ?? 0),
            plot => plot.Axes.Left.TickEvery(30));
    }

    private Figure Draw(
        int rows,
        (double Low, double High, string Label) up,
        Func<int, double, IEnumerable<Point3>> points,
        Func<PathEstimate, double> height,
        Action<Plot> style)
    {
        var (middle, span) = layout.Angles(paths);
        int angles = (int)Math.Clamp(1.5 * span / beamformer.Beamwidth, MostColumns / 2, MostAngles);
        int columns = angles > MostColumns / 2 ? MostColumns : angles, perColumn = (angles + columns - 1) / columns;
        double Angle(int column, int part) => middle + (span * (((column + ((part + 0.5) / perColumn)) / columns) - 0.5));
        double[][][] pictures = beamformer.Scan(
            rows,
            columns,
            (row, column) => [.. Enumerable.Range(0, perColumn).SelectMany(part => points(row, Angle(column, part)))],
            cancellation);

        CoordinateRect extent =
            new(double.RadiansToDegrees(middle - (span / 2)), double.RadiansToDegrees(middle + (span / 2)), up.Low, up.High);
        return PowerPictures.Draw(pictures, extent, layout.IsUpright ? "Elevation (°)" : "Angle (°)", up.Label, (plot, _) =>
        {
            style(plot);
            plot.Axes.Bottom.TickEvery(span > Math.PI ? 60 : 30);
            foreach (var (index, path) in paths.Take(MostMarked).Index())
            {
                double angle = layout.IsUpright ? path.Elevation ?? 0 : middle + Math.IEEERemainder(path.Angle - middle, 2 * Math.PI);
                Coordinates at = new(double.RadiansToDegrees(angle), height(path));
                plot.Mark([at], Colors.White, 15, MarkerShape.OpenCircle);
                plot.Tag($"{index + 1}", at, Colors.White, right: 14, up: 11);
            }
        });
    }
}
