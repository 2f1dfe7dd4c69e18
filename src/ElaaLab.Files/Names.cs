using System.Text.Json;
using Fastenshtein;

namespace ElaaLab.Files;

/// <summary>Matches the names that users type to the ones that exist.</summary>
public static class Names
{
    /// <summary>How a file spells a C# name: <c>IfBandwidth</c> is <c>if_bandwidth</c>.</summary>
    public static string Key(string memberName) => JsonNamingPolicy.SnakeCaseLower.ConvertName(memberName);

    /// <summary>Letter case and the mark between words do not matter.</summary>
    public static bool Same(string? a, string? b) => Plain(a) == Plain(b);

    /// <summary>"Did you mean" with the nearest valid name, then all of them.</summary>
    public static string Suggest(string typed, IEnumerable<string> valid)
    {
        string[] names = [.. valid];
        string start = Plain(typed[..Math.Min(typed.Length, 100)]);
        return names.Length == 0
            ? "None is available."
            : $"Did you mean '{names.MinBy(name => Distance(start, Plain(name)))}'? The choices are {string.Join(", ", names)}.";
    }

    /// <summary>
    /// An abbreviation is nearer than its edit distance says, and of two equally near names the one that starts alike wins.
    /// </summary>
    private static (bool, int, int) Distance(string typed, string name)
    {
        bool abbreviates = typed.Length >= 3 && name.Contains(typed, StringComparison.Ordinal);
        return (!abbreviates, Levenshtein.Distance(typed, name), -typed.AsSpan().CommonPrefixLength(name));
    }

    private static string Plain(string? name) => string.Concat((name ?? "").Where(c => c is not ('_' or '-' or ' '))).ToUpperInvariant();
}
