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
        "x" or "xs" or "xpos" or "posx" or "xvec" => "x",
        "y" or "ys" or "ypos" or "posy" or "yvec" or "column" or "columns" or "col" => "y",
        "z" or "zs" or "zpos" or "posz" or "zvec" or "row" or "rows" => "z",
        _ => null,
    };

    /// <summary>Whether a word stands for a direction, but its numbers are no lengths.</summary>
    public static bool CountsGrid(string word) => word is "row" or "rows" or "column" or "columns" or "col";

    /// <summary>The coordinate that a name stands for if it has only such other words as y_axis_mm has; otherwise null.</summary>
    public static string? CoordinateNamed(ColumnName name) => name.Words.Where(word => new ColumnName(word).Metres is null && word is not
        ("pos" or "position" or "positions" or "axis" or "vec" or "vector" or "values" or "grid" or "scan" or "deg" or "rad")).ToArray()
        is [var only] ? CoordinateIn([only]) : null;

    /// <summary>The coordinate among some words, as in y_pos_mm, or null.</summary>
    public static string? CoordinateIn(IEnumerable<string> words) => words.Select(Of).FirstOrDefault(Coordinates.Contains);
}
