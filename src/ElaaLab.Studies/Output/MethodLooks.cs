using ScottPlot;

namespace ElaaLab.Studies.Output;

/// <summary>How a study's method is drawn. A method has the same colour and marker in every figure of every study.</summary>
internal sealed record MethodLooks(int Index, string Name, Color Colour, MarkerShape Marker)
{
    /// <summary>Open markers, because good methods lie on top of each other.</summary>
    private static readonly MarkerShape[] Markers =
        [
            MarkerShape.OpenCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.OpenDiamond, MarkerShape.Eks,
            MarkerShape.Cross,
        ];

    public LegendItem Legend => FigureKey.Marker(Name, Marker, Colour);

    public static MethodLooks[] All(Study study) => [.. study.Methods.Select((name, index) =>
    {
        int series = Estimators.Names.TakeWhile(other => other != name).Count();
        return new MethodLooks(index, name, FigurePalette.Series(series), Markers[series % Markers.Length]);
    })];

    /// <summary>The methods that look for blockage, or the first method if the study has none of them.</summary>
    public static MethodLooks[] Detectors(Study study) =>
        [.. All(study).Where(method => method.Name is "joint" or "paper").DefaultIfEmpty(All(study)[0])];

    public static string PathName(int index) => index == 0 ? "User" : FormattableString.Invariant($"Scatterer {index}");
}
