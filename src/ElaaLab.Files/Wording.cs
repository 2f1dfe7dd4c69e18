using static System.FormattableString;

namespace ElaaLab.Files;

/// <summary>Parts of messages.</summary>
public static class Wording
{
    /// <summary>A number and a regular noun, as in <c>1 sweep</c> and <c>7 frequencies</c>.</summary>
    public static string Count(long count, string noun) =>
        $"{count} {(count == 1 ? noun : noun is [.., not ('a' or 'e' or 'o' or 'u'), 'y'] ? noun[..^1] + "ies" : noun + "s")}";

    /// <summary>The first eight of some names.</summary>
    public static string List(IEnumerable<string> names) => names.Take(9).ToArray() is var some && some.Length > 8
        ? string.Join(", ", some[..8]) + " and more"
        : string.Join(", ", some);

    /// <summary>A time as a person would say it, such as <c>45 s</c> or <c>2 h 10 min</c>.</summary>
    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 1 => "under 1 s",
        < 90 => Invariant($"{time.TotalSeconds:F0} s"),
        < 90 * 60 => Invariant($"{time.TotalMinutes:F0} min"),
        _ => Invariant($"{Math.Floor(time.TotalHours)} h {time.Minutes} min"),
    };
}
