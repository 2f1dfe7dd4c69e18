namespace ElaaLab.Formats.Import.Naming;

/// <summary>Names that are the same but for their numbers, such as el1_run2 and el10_run1.</summary>
internal sealed partial class NumberedNames
{
    /// <summary>A number in a name, as a regular expression. It is short enough for a decimal.</summary>
    public const string Number = @"[0-9]{1,20}(?:\.[0-9]{1,8})?";

    /// <summary>Each name as text, number, text and so on.</summary>
    private readonly string[][] tokens;

    private NumberedNames(string[][] tokens)
    {
        this.tokens = tokens;
        Varying = [.. Enumerable.Range(0, tokens[0].Length).Where(field => field % 2 == 1 && Values(field).Distinct().Skip(1).Any())];
    }

    /// <summary>The places of the numbers that are not the same in all names.</summary>
    public int[] Varying { get; }

    /// <summary>Null unless all names are alike. A hyphen is a minus sign only if some names lack it.</summary>
    public static NumberedNames? Of(IReadOnlyList<string> names) =>
        new[] { Unsigned(), Signed() }.Select(number => names.Select(name => number.Split(name)).ToArray())
            .Where(split => split.DistinctBy(Template).Count() == 1).Select(split => new NumberedNames(split)).FirstOrDefault();

    /// <summary>The index of a name that is unlike a numbered series which most of the others form, and of one in that series.</summary>
    public static (int Stray, int Example)? FindStray(IReadOnlyList<string> names)
    {
        string[] templates = [.. names.Select(name => Template(Unsigned().Split(name)))];
        var (commonest, count) = templates.CountBy(template => template).MaxBy(entry => entry.Value);
        return count > 1 && count < names.Count && commonest.Contains('\0')
            ? (Array.FindIndex(templates, template => template != commonest), Array.IndexOf(templates, commonest))
            : null;
    }

    public decimal[] Values(int field) => [.. tokens.Select(name => decimal.Parse(name[field], CultureInfo.InvariantCulture))];

    /// <summary>The word just before a number, which may say what it counts.</summary>
    public string WordBefore(int field) => new ColumnName(tokens[0][field - 1].Split('/')[^1]).Words is [.., var word] ? word : "";

    /// <summary>The end of the names as a pattern, from the first part of the path that varies.</summary>
    public string Pattern(Func<int, string> nameOfField)
    {
        string whole = string.Concat(tokens[0].Select((token, field) => Varying.Contains(field) ? nameOfField(field) : token));
        return whole[(whole.LastIndexOf('/', Math.Max(0, whole.AsSpan().IndexOfAny('{', '*'))) + 1)..];
    }

    private static string Template(string[] tokens) => string.Join('\0', tokens.Where((_, index) => index % 2 == 0)).ToUpperInvariant();

    [GeneratedRegex($"({Number})")]
    private static partial Regex Unsigned();

    [GeneratedRegex($"([-+]?{Number})")]
    private static partial Regex Signed();
}
