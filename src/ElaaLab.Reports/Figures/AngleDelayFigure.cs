using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>The measured power by angle and delay, beside the model's and the residual's.</summary>
internal sealed class AngleDelayFigure(
    ChannelExcerpt excerpt, ArrayLayout layout, IReadOnlyList<PathEstimate> paths, CancellationToken cancellation)
{
    private const int MostRows = 300, MostMarked = 12;

    private readonly AngleDelaySpectrum spectrum = new(excerpt, layout, paths);

    public bool HasContent => spectrum.SubArrayCount > 0;

    public string Caption => $"The mean power of {Files.Wording.Count(spectrum.SubArrayCount, "sub-array")} in each direction, "
        + (spectrum.Direct is null
            ? "for plane waves, so a near source is a streak."
            : "focused on the range that a direct or mirror path of that delay has, so a scatterer is a little wider.")
        + (excerpt.HasResidual ? " A spot in the residual is a path that the model lacks, and a haze is diffuse multipath." : "")
        + excerpt.Sidelobes + excerpt.Omissions;

    public Figure Draw()
    {
        double[][][] pictures = [.. spectrum.Scan(cancellation).Select(columns =>
        {
            double[][] pooled = [.. columns.Select(column => column.Groups(MostRows).Select(bins => bins.Max()).ToArray())];
            return Enumerable.Range(0, pooled[0].Length).Select(row => pooled.Select(column => column[row]).ToArray()).ToArray();
        })];
        var (first, last) = spectrum.Window.Nanoseconds(excerpt.Transform);
        double middle = double.RadiansToDegrees(spectrum.Middle), span = double.RadiansToDegrees(spectrum.Span);
        CoordinateRect extent = new(middle - (span / 2), middle + (span / 2), first, last);
        return PowerPictures.Draw(pictures, extent, layout.IsUpright ? "Elevation (°)" : "Angle (°)", "Delay (ns)", (plot, panel) =>
        {
            plot.Axes.Bottom.TickEvery(span / 4);

            // Only the model is numbered, so that nothing covers what was measured.
            foreach (var (index, path) in panel == 1 ? paths.Take(MostMarked).Index() : [])
            {
                var (angle, delay) = spectrum.PlaceOf(path);
                if (double.IsFinite(delay))
                {
                    int right = angle - spectrum.Middle > spectrum.Span / 4 ? -30 : 22;
                    plot.Tag($"{index + 1}", new(double.RadiansToDegrees(angle), 1e9 * delay), Colors.White, right, up: 0);
                }
            }
        });
    }
}
