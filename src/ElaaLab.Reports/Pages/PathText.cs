using System.Globalization;

namespace ElaaLab.Reports.Pages;

/// <summary>Numbers and element ranges as a report prints them.</summary>
internal static class PathText
{
    public const string Unknown = "–";

    public static string Fixed(double? value, int decimals) => value is { } known && double.IsFinite(known)
        ? (Math.Round(known, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture).Replace('-', '−')
        : Unknown;

    /// <summary>Three significant digits, or more before the decimal point.</summary>
    public static string Significant(double value) =>
        Fixed(value, value is > 0 and < 100 ? Math.Min(12, 2 - (int)Math.Floor(Math.Log10(value))) : 0);

    public static string Metres(double? value) => value switch
    {
        null or double.NaN => Unknown,
        < 1 => $"{Significant(1e3 * value.Value)} mm",
        _ => $"{Significant(value.Value)} m",
    };

    public static string Point(Point3? point) => point is { } p ? $"{Fixed(p.X, 3)}, {Fixed(p.Y, 3)}, {Fixed(p.Z, 3)}" : Unknown;

    /// <summary>Such as "11-14", counted from 1.</summary>
    public static string[] BlockedRanges(PathEstimate path) =>
        [.. Numbers.Runs(path.Visibility.Count, path.IsBlockedAt).Select(run => run.ToString())];

    /// <summary>Short enough for a heading, or if terse for a heading of half the width.</summary>
    public static string BlockedInBrief(PathEstimate path, bool terse = false) => BlockedRanges(path) switch
    {
        [] => "not blocked",
        { Length: <= 2 } ranges when !terse => $"blocked at {string.Join(", ", ranges)}",
        _ => $"{Enumerable.Range(0, path.Visibility.Count).Count(path.IsBlockedAt)} {(terse ? "" : "elements ")}blocked",
    };
}
