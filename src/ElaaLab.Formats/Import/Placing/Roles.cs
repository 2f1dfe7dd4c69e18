namespace ElaaLab.Formats.Import.Placing;

/// <summary>What a number in a name, a column or an axis can count or measure, in the words of --pattern and --axes.</summary>
internal static class Roles
{
    public const string Snapshot = "snapshot", Element = "element";

    public static readonly string[] Coordinates = ["x", "y", "z"];

    /// <summary>The role that one lower-case word stands for, or null. The rows of a grid lie above each other.</summary>
    public static string? Of(string word) => word switch
    {
        "element" or "elements" or "elem" or "el" or "antenna" or "antennas" or "ant" or "rx" or "position" or "pos" => Element,
        "snapshot" or "snapshots" or "snap" or "repeat" or "repetition" or "rep" => Snapshot,
        "column" or "columns" or "col" => "y",
        "row" or "rows" => "z",
        ['x' or 'y' or 'z', .. var rest] when rest is "" or "s" or "pos" or "position" or "vec" or "axis" || rest == word[..1] => word[..1],
        ['p', 'o', 's', 'x' or 'y' or 'z'] => word[3..],
        _ => null,
    };

    /// <summary>Whether a word stands for a direction, but its numbers are no lengths.</summary>
    public static bool CountsGrid(string word) => word is "row" or "rows" or "column" or "columns" or "col";

    /// <summary>Whether a word only adds to the name of a coordinate, as in z_axis or y_pos.</summary>
    public static bool AddsToCoordinate(string word) =>
        word is "pos" or "position" or "positions" or "axis" or "vec" or "vector" or "values" or "grid" or "scan";

    /// <summary>Whether a word says that a position is not one of the array.</summary>
    public static bool IsElsewhere(string word) =>
        word is "tx" or "user" or "ue" or "source" or "scatterer" or "scatterers" or "target" or "truth" or "true";

    /// <summary>The coordinate that a name stands for if it has only such other words as rx_y_axis_mm has; otherwise null.</summary>
    public static string? CoordinateNamed(ColumnName name) => name.Words.Where(word => !AddsToCoordinate(word) && Of(word) != Element
        && new ColumnName(word).Metres is null && word is not ("deg" or "rad")).ToArray() is [var only] ? CoordinateIn([only]) : null;

    /// <summary>The coordinate among some words, as in y_pos_mm, or null.</summary>
    public static string? CoordinateIn(IEnumerable<string> words) => words.Select(Of).FirstOrDefault(Coordinates.Contains);
}
