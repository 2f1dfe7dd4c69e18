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
}
