using ScottPlot;

namespace ElaaLab.Reports;

/// <summary>The colours of every figure. Series take Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
internal static class Palette
{
    private static readonly MarkerShape[] Shapes =
        [
            MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond,
            MarkerShape.FilledTriangleDown,
        ];

    public static IReadOnlyList<string> SeriesHex { get; } = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#3B3B3B"];

    public static Color Ink { get; } = Color.FromHex("#1F2933");

    public static Color Muted { get; } = Color.FromHex("#616E7C");

    public static Color Frame { get; } = Color.FromHex("#9AA5B1");

    public static Color Faint { get; } = Color.FromHex("#E9EDF1");

    /// <summary>For power and other magnitudes: its lightness rises evenly, so it also prints in grey.</summary>
    public static IColormap Heat { get; } = new ScottPlot.Colormaps.Viridis();

    public static Color Series(int index) => Color.FromHex(SeriesHex[index % SeriesHex.Count]);

    /// <summary>A marker to go with <see cref="Series"/>; no pair of the two repeats within 35 series.</summary>
    public static MarkerShape Marker(int index) => Shapes[index % Shapes.Length];
}
