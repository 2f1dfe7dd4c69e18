namespace ElaaLab.Formats.Import.Naming;

/// <summary>A pattern such as <c>run{snapshot}/el{element}_*.s2p</c>, which finds the numbers in the end of a path.</summary>
internal sealed partial class NamePattern
{
    private const int MaxLength = 500;

    private readonly Regex regex;

    public NamePattern(string text)
    {
        string[] tokens = [.. Token().Split(text.Replace('\\', '/').TrimStart('/')).Where(token => token.Length > 0)];
        if (text.Length > MaxLength || tokens.Any(token => token.Contains('{') && !IsField(token)))
        {
            throw new InputException(
                $"The pattern {text} is not understood. "
                    + $"It may hold {{element}}, {{snapshot}}, * and ?, as in el{{element}}_run{{snapshot}}.s2p.");
        }

        HasFields = tokens.Any(IsField);

        // After a wildcard, a hyphen is more likely a separator than a minus sign.
        string Sign(int index) => index > 0 && tokens[index - 1] == "*" ? "" : "[-+]?";
        IEnumerable<string> parts = tokens.Select((token, index) => token switch
        {
            "*" => "[^/]*?",
            "?" => "[^/]",
            _ when IsField(token) => $"(?<{token[1..^1].ToLowerInvariant()}{index}>{Sign(index)}{NumberedNames.Number})",
            _ => Regex.Escape(token),
        });
        regex = new(
            $@"(?:^|/){string.Concat(parts)}(?:\.[a-z][a-z0-9]*)?$",
            RegexOptions.NonBacktracking | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }

    public bool HasFields { get; }

    public static bool IsPattern(string text) => text.AsSpan().ContainsAny('*', '?', '{');

    public bool Matches(string path) => regex.IsMatch(path.Replace('\\', '/'));

    /// <summary>The numbers that a path has for a field, which is element or snapshot, from left to right.</summary>
    public decimal[] Numbers(string path, string field) =>
    [
        .. from found in regex.Match(path.Replace('\\', '/')).Groups.Values
           where found.Name.StartsWith(field, StringComparison.Ordinal)
           select decimal.Parse(found.Value, CultureInfo.InvariantCulture),
    ];

    private static bool IsField(string token) => token.ToLowerInvariant() is "{element}" or "{snapshot}";

    [GeneratedRegex(@"(\{[^{}]*\}|\*|\?)")]
    private static partial Regex Token();
}
