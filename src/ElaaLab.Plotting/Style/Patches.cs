using SkiaSharp;

namespace ElaaLab.Plotting.Style;

/// <summary>What <see cref="PlotMarks.Patches"/> adds to a panel.</summary>
internal sealed class Patches(Coordinates[][] shapes, Color colour, float lineWidth) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        using var path = new SKPath();
        foreach (Coordinates[] shape in shapes)
        {
            path.AddPoly(
                [.. shape.Select(Axes.GetPixel).Select(p => new SKPoint(MathF.Round(p.X, 1), MathF.Round(p.Y, 1)))],
                close: shape.Length > 2);
        }

        // The stroke also closes the hairline seams that smoothing leaves between neighbouring fills.
        using var paint = new SKPaint
        {
            Color = colour.ToSKColor(),
            IsAntialias = true,
            Style = shapes.Any(shape => shape.Length > 2) ? SKPaintStyle.StrokeAndFill : SKPaintStyle.Stroke,
            StrokeWidth = lineWidth,
            StrokeCap = SKStrokeCap.Round,
        };
        rp.Canvas.DrawPath(path, paint);
    }
}
