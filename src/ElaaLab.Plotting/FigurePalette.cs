namespace ElaaLab.Plotting;

/// <summary>The colours of every figure.</summary>
public static class FigurePalette
{
    /// <summary>Okabe and Ito's seven colours, which colour-blind readers can tell apart, and five more for crowded figures.</summary>
    public static IReadOnlyList<string> SeriesHex { get; } =
    [
        "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#3B3B3B",
        "#882255", "#999933", "#332288", "#EE3377", "#8C510A",
    ];

    /// <summary>For text and what is known exactly.</summary>
    public static Color Ink { get; } = Color.FromHex("#1F2933");

    /// <summary>For ticks and lesser text.</summary>
    public static Color Muted { get; } = Color.FromHex("#616E7C");

    /// <summary>For axes.</summary>
    public static Color Frame { get; } = Color.FromHex("#9AA5B1");

    /// <summary>For grid lines and what was not measured.</summary>
    public static Color Faint { get; } = Color.FromHex("#E9EDF1");

    /// <summary>For power and other magnitudes: its lightness rises evenly, so it also prints in grey.</summary>
    public static IColormap Heat { get; } = new ScottPlot.Colormaps.Viridis();

    /// <summary>The colour of a series, counted from 0. Those beyond the list are grey, so that no colour stands for two.</summary>
    public static Color Series(int index) => index < SeriesHex.Count ? Color.FromHex(SeriesHex[index]) : Frame;
}
