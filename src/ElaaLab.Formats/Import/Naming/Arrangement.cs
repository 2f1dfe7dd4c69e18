namespace ElaaLab.Formats.Import.Naming;

/// <summary>Where each of several sources belongs in the channel, as told from their names.</summary>
/// <param name="Places">For each name, its place among the snapshots and among the elements, counted in sources.</param>
/// <param name="Snapshots">How many places there are along the snapshots.</param>
/// <param name="Elements">How many places there are along the elements.</param>
internal sealed record Arrangement((int Snapshot, int Element)[] Places, int Snapshots, int Elements)
{
    private const string Element = "element", Snapshot = "snapshot";

    /// <summary>How many rows the elements form, where a name has a number for the row and one for the column.</summary>
    public int? Rows { get; init; }

    /// <summary>Places the sources by a pattern that all of their names match.</summary>
    public static Arrangement ByPattern(IReadOnlyList<string> names, NamePattern pattern, GapHandling? gaps, ImportLog log)
    {
        decimal[][] Fields(string field)
        {
            decimal[][] byName = [.. names.Select(name => pattern.Numbers(name, field))];
            return [.. byName[0].Select((_, index) => byName.Select(numbers => numbers[index]).ToArray())];
        }

        return ByNumbers(names, Fields(Snapshot), Fields(Element), gaps, log);
    }

    /// <summary>
    /// Places the sources by what is certain from their names. One number counts elements unless a source has several of those.
    /// </summary>
    public static Arrangement Infer(IReadOnlyList<string> names, bool severalElements, GapHandling? gaps, ImportLog log)
    {
        string[] stems =
        [
            .. names.Select(name => name.Replace('\\', '/'))
                .Select(name => Path.GetExtension(name) is [_, > '9', ..] end ? name[..^end.Length] : name),
        ];
        if (NumberedNames.Of(stems) is not { Varying.Length: > 0 } series)
        {
            return InOrder(names, stems, severalElements, gaps, log);
        }

        ILookup<string?, int> fields = series.Varying.ToLookup(field => RoleOf(series.WordBefore(field)));
        decimal[][] NumbersOf(string role) => [.. fields[role].Select(series.Values)];
        if (!fields.Contains(null) && fields.All(role => role.Count() == 1))
        {
            return ByNumbers(names, NumbersOf(Snapshot), NumbersOf(Element), gaps, log);
        }

        // One number may tell all sources apart, beside others that vary, such as a time of day.
        int[] counters = [.. series.Varying.Where(field => series.Varying.Length == 1 || CountsAll(series.Values(field)))];
        if (counters is [var counter] && !severalElements && !fields.Contains(Snapshot) && fields[Element].All(field => field == counter))
        {
            return ByNumbers(names, [], [series.Values(counter)], gaps, log);
        }

        var unnamed = new Queue<string>((severalElements && series.Varying.Length == 1 ? [Snapshot] : new[] { Element, Snapshot })
            .Where(role => !fields.Contains(role)));
        string example = series.Pattern(field =>
            (RoleOf(series.WordBefore(field)) ?? (unnamed.TryDequeue(out string? next) ? next : null)) is { } role ? $"{{{role}}}" : "*");
        throw new InputException(
            $"The numbers in names such as {names[0]} could count elements or snapshots. "
                + $"Say which is which, as in --pattern \"{example}\".");
    }

    private static string? RoleOf(string word) =>
        word is "element" or "elem" or "el" or "antenna" or "ant" or "position" or "pos" ? Element
        : word is "snapshot" or "snap" or "repeat" or "rep" ? Snapshot
        : null;

    /// <summary>Whether a number counts the names one by one.</summary>
    private static bool CountsAll(decimal[] values) =>
        values.Length > 2 && values.Order().Select((value, index) => value - index).Distinct().Count() == 1;

    /// <summary>
    /// Names that form no series keep the order in which they were given, unless that is merely a shell's alphabetical one.
    /// </summary>
    private static Arrangement InOrder(IReadOnlyList<string> names, string[] stems, bool severalElements, GapHandling? gaps, ImportLog log)
    {
        if (names.Count > 1 && severalElements)
        {
            throw new InputException(
                $"{names[0]} and {names[1]} could be further snapshots or further elements. "
                    + "Number the files, and say which with --pattern.");
        }

        if (gaps != GapHandling.Close && NumberedNames.FindStray(stems) is var (stray, example))
        {
            throw new InputException(
                $"{names[stray]} is not named like the others, such as {names[example]}. Leave it out with --pattern or a wildcard, "
                + "or add --gaps close to take every file in natural order.");
        }

        bool sorted = gaps == GapHandling.Close || names.SequenceEqual(names.Order(StringComparer.OrdinalIgnoreCase));
        List<string> order = sorted ? [.. names.Order(NaturalOrder.Comparer)] : [.. names];
        var places = order.Index().ToDictionary(entry => entry.Item, entry => (decimal)entry.Index);
        return ByNumbers(names, [], [[.. names.Select(name => places[name])]], gaps, log);
    }

    private static Arrangement ByNumbers(
        IReadOnlyList<string> names, decimal[][] snapshotFields, decimal[][] elementFields, GapHandling? gaps, ImportLog log)
    {
        string origin = $"names such as {names[0]}";
        Series[] snapshots = [.. snapshotFields.Select(numbers => Series.Of(numbers, Snapshot, origin, gaps, log))];
        Series[] elements = [.. elementFields.Select(numbers => Series.Of(numbers, Element, origin, gaps, log))];
        static double Size(Series[] fields) => fields.Aggregate(1.0, (size, series) => size * series.Count);
        static int Place(Series[] fields, decimal[][] numbers, int name) =>
            fields.Index().Aggregate(0, (place, field) => (place * field.Item.Count) + field.Item[numbers[field.Index][name]]);

        double places = Size(snapshots) * Size(elements);
        if (places > (gaps == GapHandling.Unmeasured ? 100.0 : 1) * names.Count)
        {
            throw new InputException(
                $"There are {names.Count} {origin}, but their {Size(snapshots)} snapshots of {Size(elements)} elements need {places}. "
                + "Add what is missing, or --gaps unmeasured to leave its place empty.");
        }

        var found = names.Select((_, name) => (Place(snapshots, snapshotFields, name), Place(elements, elementFields, name)));
        var arrangement = new Arrangement([.. found], (int)Size(snapshots), (int)Size(elements))
        {
            Rows = elements is [var rows, _] ? rows.Count : null,
        };
        arrangement.CheckAndNote(names, log);
        return arrangement;
    }

    private void CheckAndNote(IReadOnlyList<string> names, ImportLog log)
    {
        string[][] byPlace =
        [
            .. names.Index().GroupBy(name => Places[name.Index], name => name.Item).OrderBy(group => group.Key)
                .Select(group => group.ToArray()),
        ];
        if (byPlace.FirstOrDefault(group => group.Length > 1) is [var one, var other, ..])
        {
            throw new InputException(
                $"{one} and {other} have the same element and snapshot. Tell them apart, or leave one out, with --pattern.");
        }

        if (names.Count > 1)
        {
            bool oneFolder = names.DistinctBy(Path.GetDirectoryName).Count() == 1;
            string[] shown = [.. byPlace.Select(group => oneFolder ? Path.GetFileName(group[0]) : group[0])];
            log.Note("Order", $"{string.Join(", ", shown.Length > 4 ? [.. shown[..3], "...", shown[^1]] : shown)}, "
                + (Snapshots == 1 ? "as elements" : Elements == 1 ? "as snapshots" : $"as {Snapshots} snapshots of {Elements} elements"));
        }
    }
}
