namespace ElaaLab.Formats.Import.Placing;

/// <summary>Tells what the numbers in the sources' names are where no pattern says, and stops where they can be read in two ways.</summary>
internal static partial class NameReading
{
    private const string TableRemedy = "give each file's place in a table with columns such as file,y_mm, and name it with --position";

    public static string Stem(string name) => Extension().Replace(name.Replace('\\', '/'), "");

    /// <summary><paramref name="asPositions"/> says that neither a spacing nor a table gives the positions.</summary>
    public static NameField[] Fields(SourceNames sources, bool severalElements, bool asPositions, ImportOptions options, ImportLog log)
    {
        string[] stems = [.. sources.Names.Select(Stem)];

        // Windows numbers a name only from its second use: t, t (2), t (3).
        string unnumbered = stems.MinBy(stem => stem.Length)!;
        string first = $"{unnumbered} ({(stems.Contains($"{unnumbered} (1)") ? 0 : 1)})";
        if ((NumberedNames.Of(stems) ?? NumberedNames.Of(stems.Select(stem => stem == unnumbered ? first : stem)))
            is not { Varying.Length: > 0 } series)
        {
            return [Unnumbered(sources, stems, severalElements, options.Gaps, log)];
        }

        NameField[] fields = [.. series.Varying.Select(series.Field).Select(field => severalElements ? field : field.OnLine())];
        if (asPositions && options.PositionUnit is not null && fields.Any(field => field is { IsCoordinate: true, Metres: null })
            && WithDecimals().Match(NameField.Respelled(Path.GetFileName(stems[0]))) is { Success: true } number)
        {
            throw new InputException($"In names such as {sources.Names[0]}, {number} could be one number with decimals. If it is, write "
                + $"them with a point, or {TableRemedy}. If not, mark the whole numbers with --pattern, as in y{{y}}_*.");
        }

        // Further numbers are passed over if nothing needs them.
        NameField[] named = [.. fields.Where(field => field.Role is not null)];
        bool enough = named.Any(field => field.Role != Roles.Snapshot) && TellApart(named);
        if (named.DistinctBy(field => field.Role).Count() == named.Length && (named.Length == fields.Length || enough))
        {
            return asPositions && named.Any(field => field.IsCoordinate)
                ? [.. named, .. series.FixedCoordinates.Where(field => (field.Metres ?? options.PositionUnit) is not null)]
                : named;
        }

        // One number may count the sources, beside others that vary, such as a time of day.
        if (named.Length == 0 && !severalElements
            && fields.Where(field => fields.Length == 1 || (stems.Length > 2 && Series.IsConsecutive(field.Values)))
                .ToArray() is [var count])
        {
            return [count with { Role = Roles.Element }];
        }

        string?[] own = [.. fields.Select(field => named.Count(other => other.Role == field.Role) == 1 ? field.Role : null)];
        string Reading(params string[] roles)
        {
            var free = new Queue<string?>(roles.Except(own));
            string Token(string? role) => role is not null || free.TryDequeue(out role) ? $"{{{role}}}" : "*";
            return $"--pattern \"{series.Pattern(own.Select(Token))}\"";
        }

        string[] readings =
        [
            Reading(Roles.Element, Roles.Snapshot), Reading(Roles.Snapshot, Roles.Element),
            .. fields.Length > 1 && named.All(field => field.IsCoordinate) ? [Reading("z", "y"), Reading("y", "z")] : Array.Empty<string>(),
        ];
        throw new InputException(
            $"The numbers in names such as {sources.Names[0]} could count elements, snapshots, or steps up (z) and across (y). "
                + $"Say which is which, as in {string.Join(" or ", readings.Distinct())}.");
    }

    /// <summary>Whether no two sources have the same numbers.</summary>
    public static bool TellApart(NameField[] fields) => fields is [var first, ..]
        && first.Values.Select((_, n) => string.Join(' ', fields.Select(field => (double)field.Values[n])))
            .Distinct().Count() == first.Values.Length;

    /// <summary>Counts names in their natural order.</summary>
    public static NameField Counted(IReadOnlyList<string> names) =>
        new([.. Enumerable.Range(0, names.Count).OrderBy(n => Stem(names[n]), NaturalOrder.Comparer).Index()
            .OrderBy(place => place.Item).Select(place => (decimal)place.Index)], Roles.Element);

    /// <summary>Names that form no series keep the order in which they were given. The alphabet orders only a, b, c.</summary>
    private static NameField Unnumbered(SourceNames sources, string[] stems, bool severalElements, GapHandling? gaps, ImportLog log)
    {
        IReadOnlyList<string> names = sources.Names;
        if (names.Count > 1 && severalElements)
        {
            throw new InputException(
                $"{names[0]} and {names[1]} could be further snapshots or further elements. "
                    + "Number the files, and say which with --pattern.");
        }

        var kinds = names.GroupBy(name => NumberedNames.Template(Stem(name))).OrderBy(kind => kind.Count()).ToArray();
        bool sorted = gaps == GapHandling.Close || !sources.AreListed || names.SequenceEqual(names.Order(StringComparer.OrdinalIgnoreCase));
        bool lettered = stems.All(stem => stem.Length == stems[0].Length)
            && stems[0].Where((letter, at) => stems.Any(stem => stem[at] != letter)).Count() <= 1;
        if (gaps != GapHandling.Close && kinds.Length > 1 && kinds[^1].Count() > 1)
        {
            throw new InputException($"{kinds[0].First()} is not named like the others, such as {kinds[^1].First()}. "
                + $"Leave it out with --pattern or a wildcard, or {TableRemedy}.");
        }

        if (sorted && !lettered)
        {
            string problem = $"Nothing but the alphabet orders {Wording.List(names.Select(Path.GetFileName)!)}.";
            log.Warn(sources.AreListed || gaps == GapHandling.Close
                ? $"{problem} Check their places."
                : throw new InputException($"{problem} Name the files one by one in the order of the elements, or {TableRemedy}."));
        }

        return sorted ? Counted(names) : new([.. names.Select((_, n) => (decimal)n)], Roles.Element);
    }

    [GeneratedRegex(@"\.[A-Za-z][A-Za-z0-9]*$")]
    private static partial Regex Extension();

    [GeneratedRegex("(?<![a-z])[xyz][-_=+]*[0-9]+[_,p][0-9]+", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WithDecimals();
}
