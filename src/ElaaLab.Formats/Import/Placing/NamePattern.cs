namespace ElaaLab.Formats.Import.Placing;

/// <summary>A pattern such as <c>run{snapshot}/el{element}_*.s2p</c>, which finds the numbers in the end of a path.</summary>
internal sealed partial class NamePattern
{
    private const int MaxLength = 500;

    private readonly string[] tokens;
    private readonly Regex regex;

    public NamePattern(string text)
    {
        tokens = [.. Token().Split(text.Replace('\\', '/').TrimStart('/')).Where(token => token.Length > 0)];
        if (text.Length > MaxLength || tokens.Any(token => token.Contains('{') && !IsField(token)))
        {
            throw new InputException($"The pattern {text} is not understood. "
                + "It may hold {element}, {snapshot}, {x}, {y}, {z}, * and ?, as in el{element}_run{snapshot}.s2p.");
        }

        IEnumerable<string> parts = tokens.Select(token =>
            token == "*" ? "[^/]*?" : token == "?" ? "[^/]" : IsField(token) ? $"[-+]?({NameField.Number})" : Regex.Escape(token));
        regex = new(
            $@"(?:^|/){string.Concat(parts)}(?:\.[a-z][a-z0-9]*)?$",
            RegexOptions.NonBacktracking | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }

    public bool HasFields => tokens.Any(IsField);

    public static bool IsPattern(string text) => text.AsSpan().ContainsAny('*', '?', '{');

    public bool Matches(string path) => regex.IsMatch(Spelling(path));

    /// <summary>The fields of names that all match, from left to right.</summary>
    public NameField[] Fields(IEnumerable<string> paths)
    {
        string[] names = [.. paths.Select(Spelling)];
        Match[] matches = [.. names.Select(name => regex.Match(name))];
        NameField[] fields = [.. tokens.Index().Where(token => IsField(token.Item)).Select((token, field) => NameField.Of(
            names,
            [.. matches.Select(match => match.Groups[field + 1])],
            token.Item[1..^1].ToLowerInvariant(),
            tokens.ElementAtOrDefault(token.Index - 1) is { } before and not "*" ? before : null))];
        return fields.Count(field => field.Role != Roles.Snapshot) == 1 ? [.. fields.Select(field => field.OnLine())] : fields;
    }

    private static bool IsField(string token) => token.ToLowerInvariant() is "{element}" or "{snapshot}" or "{x}" or "{y}" or "{z}";

    [GeneratedRegex(@"(\{[^{}]*\}|\*|\?)")]
    private static partial Regex Token();

    private string Spelling(string path) =>
        NameField.Respelled(path) is var usual && regex.IsMatch(usual) ? usual : path.Replace('\\', '/');
}
