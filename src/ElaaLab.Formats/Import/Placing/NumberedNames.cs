namespace ElaaLab.Formats.Import.Placing;

/// <summary>Names that are the same but for their numbers, such as el1_run2 and el10_run1.</summary>
internal sealed partial class NumberedNames
{
    private readonly string[] names;
    private readonly MatchCollection[] numbers;

    private NumberedNames(string[] names)
    {
        (this.names, numbers) = (names, [.. names.Select(name => Signed().Matches(name))]);
        Varying = [.. Places.Where(place => numbers.Any(name => name[place].Value != numbers[0][place].Value))];
    }

    /// <summary>The places of the numbers that are not the same in all names.</summary>
    public int[] Varying { get; }

    private IEnumerable<int> Places => Enumerable.Range(0, numbers[0].Count);

    /// <summary>The coordinates that are the same in all files' own names, unless these also have such as tx_x3m.</summary>
    public IEnumerable<NameField> FixedCoordinates => new ColumnName(Path.GetFileName(names[0])).Words is var words
        && words.Zip(words.Skip(1).Select(Roles.Of)).Any(pair => Roles.IsElsewhere(pair.First) && pair.Second is not null)
        ? []
        : Places.Except(Varying).Where(place => numbers[0][place].Index > names[0].LastIndexOf('/')).Select(Field)
            .Where(number => number.IsCoordinate);

    /// <summary>Null unless all names are alike.</summary>
    public static NumberedNames? Of(IEnumerable<string> names) =>
        names.Select(NameField.Respelled).ToArray() is var spelled && spelled.DistinctBy(Template).Count() == 1 ? new(spelled) : null;

    /// <summary>The numbers that some labels are, or the one number that varies in them, as in rx1 and rx2; otherwise null.</summary>
    public static decimal[]? NumbersIn(IReadOnlyList<string> labels) =>
        labels.Select(AsNumber).OfType<decimal>().ToArray() is var plain && plain.Length == labels.Count ? plain
        : plain.Length == 0 && Of(labels) is { Varying: [var place] } series ? series.Field(place).Values
        : null;

    public static decimal? AsNumber(string label) =>
        NumberText.TryParse(label, out double number) && Math.Abs(number) < 1e18 ? Math.Round((decimal)number, 9) : null;

    /// <summary>What a name has in common with those that are like it.</summary>
    public static string Template(string name) => Signed().Replace(name, "0").ToUpperInvariant();

    public NameField Field(int place) => NameField.Of(names, [.. numbers.Select(name => name[place].Groups[1])]);

    /// <summary>
    /// The end of the names as a pattern, from the first part of the path that varies, with a text for each varying number.
    /// </summary>
    public string Pattern(IEnumerable<string> fields)
    {
        string whole = names[0];
        foreach (var (place, text) in Varying.Zip(fields).Reverse())
        {
            Match number = numbers[0][place];
            bool signed = number.Value[0] == '+' || Field(place).Values.Any(value => value < 0);
            whole = whole[..(number.Groups[1].Index - (signed && number.Length > number.Groups[1].Length ? 1 : 0))] + text
                + whole[(number.Index + number.Length)..];
        }

        return whole[(whole.LastIndexOf('/', numbers[0][Varying[0]].Index) + 1)..];
    }

    [GeneratedRegex($"[-+]{{0,2}}({NameField.Number})")]
    private static partial Regex Signed();
}
