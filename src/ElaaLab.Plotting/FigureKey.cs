namespace ElaaLab.Plotting;

/// <summary>A legend in one line outside the panels, where it hides no data.</summary>
public static class FigureKey
{
    /// <summary>The room that a key needs, in pixels.</summary>
    public static float Height => 30;

    /// <summary>Draws the items that are not null along the bottom of <paramref name="area"/>.</summary>
    public static void Draw(Figure figure, FigureBox area, params IEnumerable<LegendItem?> items)
    {
        Plot plot = figure.Axes(new(area.Left, area.Bottom - Height, area.Width, Height));
        plot.HideAxesAndGrid();
        plot.Legend.ManualItems.AddRange(items.OfType<LegendItem>());
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.Legend.Alignment = Alignment.MiddleCenter;
        plot.Legend.TightHorizontalWrapping = true;
        plot.Legend.InterItemPadding = new(14, 3);
        plot.Legend.OutlineWidth = 0;
        plot.Legend.Margin = PixelPadding.Zero;
    }

    /// <summary>An item that shows a marker.</summary>
    public static LegendItem Marker(string name, MarkerShape shape, Color colour, float size = 9) =>
        new() { LabelText = name, MarkerStyle = new(shape, size, colour) { LineWidth = 1.4f } };

    /// <summary>An item that shows a line.</summary>
    public static LegendItem Line(string name, Color colour, float width = 2, bool dashed = false) =>
        new()
        {
            LabelText = name,
            LineColor = colour,
            LineWidth = width,
            LinePattern = dashed ? LinePattern.DenselyDashed : LinePattern.Solid,
        };

    /// <summary>An item that shows a filled area.</summary>
    public static LegendItem Patch(string name, Color colour) => new() { LabelText = name, FillColor = colour };
}
