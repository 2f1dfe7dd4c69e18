using System.Text;
using System.Text.RegularExpressions;
using ElaaLab.Files;
using SkiaSharp;

namespace ElaaLab.Plotting;

/// <summary>One or more panels in the house style, on a page measured in CSS pixels.</summary>
public sealed partial class Figure(int width, int height) : IDisposable
{
    private readonly List<(Plot Plot, FigureBox Area)> panels = [];
    private readonly List<(LabelStyle Label, Pixel At)> labels = [];

    /// <summary>The CSS that gives a page the font of the figures.</summary>
    public static string FontCss => BuiltInFont.Css;

    /// <summary>The whole figure, to divide into panels.</summary>
    public FigureBox Page => new(0, 0, width, height);

    /// <summary>
    /// Draws and saves a figure, as SVG if the name ends so and otherwise as PNG. A figure is never worth a result, so a failure
    /// (such as a platform without Skia) is returned as a sentence to warn with. The list is empty if it was saved.
    /// </summary>
    public static IReadOnlyList<string> TrySave(string path, Func<Figure> draw, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            using Figure figure = draw();
            bool svg = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
            OutputFile.WriteBytes(path, svg ? Encoding.UTF8.GetBytes(figure.ToSvg()) : figure.ToPng());
            return [];
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return [DescribeFailure(path, error)];
        }
    }

    /// <summary>
    /// Says why a figure is missing. A native library that does not load would otherwise list every place that was tried.
    /// </summary>
    public static string DescribeFailure(string what, Exception error) => $"{what} could not be drawn: " + error.GetBaseException() switch
    {
        DllNotFoundException => "the drawing library, Skia, does not load on this system. Draw it on 64-bit Windows, macOS or glibc Linux.",
        var cause => cause.Message,
    };

    /// <summary>Adds a panel that fills an area together with its ticks and labels. Labels carry their unit: "Range (m)".</summary>
    public Plot Panel(FigureBox area, string xLabel, string yLabel, string title = "")
    {
        Plot plot = HouseStyle.Create(xLabel, yLabel, title);
        panels.Add((plot, area));
        return plot;
    }

    /// <summary>
    /// Adds a panel whose data fill <paramref name="box"/> exactly, with ticks and labels outside it, so that panels line up.
    /// </summary>
    public Plot Axes(FigureBox box, string xLabel = "", string yLabel = "", string heading = "")
    {
        Plot plot = Panel(Page, "", "");
        Text(xLabel, box.Left + (box.Width / 2), box.Bottom + 36, Alignment.MiddleCenter);
        Text(yLabel, box.Left - 48, box.Top + (box.Height / 2), Alignment.MiddleCenter).Rotation = -90;
        plot.Layout.Fixed(new PixelRect(box.Left, box.Right, box.Bottom, box.Top));
        Text(heading, box.Left, box.Top - 6, Alignment.LowerLeft).Bold = true;
        return plot;
    }

    /// <summary>Writes on top of the panels.</summary>
    public LabelStyle Text(string text, float x, float y, Alignment alignment)
    {
        BuiltInFont.Register();
        var label = new LabelStyle { Text = text, Alignment = alignment, FontSize = HouseStyle.TextSize, ForeColor = FigurePalette.Ink };
        labels.Add((label, new(x, y)));
        return label;
    }

    /// <summary>A PNG file at twice the nominal size, which stays sharp on slides.</summary>
    public byte[] ToPng()
    {
        using var surface = SKSurface.Create(new SKImageInfo(2 * width, 2 * height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Scale(2);
        Draw(surface.Canvas);
        using SKPixmap pixels = surface.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, zLibLevel: 6))!;
        return png.ToArray();
    }

    /// <summary>An SVG file in which text stays text. A page that has <see cref="FontCss"/> already can leave the font out.</summary>
    public string ToSvg(bool withFont = true)
    {
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, height), stream))
        {
            Draw(canvas);
        }

        string svg = FontFamily()
            .Replace(Encoding.UTF8.GetString(stream.ToArray()), $"font-family=\"{BuiltInFont.Name}, Helvetica, Arial, sans-serif\"");
        int start = svg.IndexOf("<svg", StringComparison.Ordinal), end = svg.IndexOf('>', start);
        string font = withFont ? $"<style>{BuiltInFont.Css}</style>" : "";
        return FormattableString.Invariant($"{svg[start..end]} viewBox=\"0 0 {width} {height}\">{font}{svg[(end + 1)..]}");
    }

    /// <inheritdoc/>
    public void Dispose() => panels.ForEach(panel => panel.Plot.Dispose());

    private void Draw(SKCanvas canvas)
    {
        using var paper = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, width, height, paper);
        using var rehearsal = new SKNoDrawCanvas(width, height);
        foreach (var (plot, area) in panels)
        {
            // ScottPlot draws a new plot twice while its layout settles, which would leave doubles on a shared canvas.
            plot.Render(rehearsal, new PixelRect(0, area.Width, area.Height, 0));
            int state = canvas.Save();
            canvas.Translate(area.Left, area.Top);
            plot.Render(canvas, new PixelRect(0, area.Width, area.Height, 0));
            canvas.RestoreToCount(state);
        }

        using var paint = Paint.NewDisposablePaint();
        labels.ForEach(text => text.Label.Render(canvas, text.At, paint));
    }

    [GeneratedRegex("(?<=<text [^<>]*)font-family=\"[^\"]*\"")]
    private static partial Regex FontFamily();
}
