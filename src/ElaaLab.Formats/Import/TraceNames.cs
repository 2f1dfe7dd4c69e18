namespace ElaaLab.Formats.Import;

/// <summary>Finds a trace by its name, as an instrument writes it or as a person shortens it.</summary>
internal static partial class TraceNames
{
    /// <summary>The S-parameters among this many ports are kept beside the channel.</summary>
    public const int MaxKeptPorts = 8;

    /// <summary>
    /// The traces that a name stands for: those of just that name, else those that end with it, else those that start so.
    /// </summary>
    public static T[] Matching<T>(IReadOnlyList<T> traces, Func<T, IEnumerable<string>> spellings, string wanted)
    {
        string key = Key(wanted);
        Func<string, bool>[] tests =
        [
            name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase),
            name => Key(name) == key,
            name => Key(name).EndsWith(key, StringComparison.Ordinal),
            name => Key(name).StartsWith(key, StringComparison.Ordinal) && !char.IsDigit(Key(name)[key.Length]),
        ];
        return tests.Take(key.Length > 0 ? tests.Length : 1).Select(test => traces.Where(trace => spellings(trace).Any(test)).ToArray())
            .FirstOrDefault(found => found.Length > 0, []);
    }

    /// <summary>The S-parameter in a name such as Trc1_S21 or S[2,1], written as S21; otherwise null.</summary>
    public static string? SParameter(string name) =>
        Ports().Matches(name) is [.., var last] ? $"S{last.Groups[1].Value}{last.Groups[2].Value}" : null;

    /// <summary>The name that another S-parameter would have.</summary>
    public static string WithPorts(string name, int to, int from) => Ports().Replace(name, match => $"{match.Value[0]}{to}{from}");

    private static string Key(string name) => string.Concat(new ColumnName(name).Words);

    [GeneratedRegex(@"(?:(?<![A-Za-z])s|(?<![A-Z])S)[\[(]?([1-8])[,_]?([1-8])(?![0-9])")]
    private static partial Regex Ports();
}
