namespace ElaaLab.Formats.Import.Placing;

/// <summary>A table of positions, with the other columns that may say whose position each row is.</summary>
internal sealed record PositionTable(StatedPositions Rows, (ColumnName Name, string[] Cells)[] Columns)
{
    /// <summary>A cell may name a file, a file with its folder, only the folder, or the last word of the file's name.</summary>
    private static readonly Func<string[], string>[] Spellings =
    [
        parts => parts[^1], parts => string.Join('/', parts.TakeLast(2)), parts => parts[Math.Max(0, parts.Length - 2)],
        parts => parts[^1].Split('_', ' ')[^1],
    ];

    private (ColumnName Name, decimal[] Numbers)[] Numeric => field ??=
        [.. from c in Columns let numbers = NumberedNames.NumbersIn(c.Cells) where numbers is not null select (c.Name, numbers)];

    /// <summary>The columns that give each row a number of its own.</summary>
    private IEnumerable<(ColumnName Name, decimal[] Numbers)> Numbered =>
        Numeric.Where(column => column.Numbers.Distinct().Count() == column.Numbers.Length || IsElement(column.Name));

    /// <summary>Whether the table has a row for each number of a field, so that gaps between them mean nothing.</summary>
    public bool Accounts(NameField field) => (field.Metres is not null && field.Values.Distinct().Count() == Rows.Points.Length)
        || Numbered.Any(column => column.Numbers.ToHashSet().SetEquals(field.Values));

    /// <summary>The row of each of some names, if a column holds just these.</summary>
    public int[]? RowsNamed(IReadOnlyList<string> names) => (
        from column in Columns
        where column.Cells.Length == names.Count && !column.Cells.All(Cells.IsValue)
        from spelling in Spellings
        let rows = column.Cells.Index().ToLookup(cell => spelling(Parts(cell.Item)), cell => cell.Index)
        let found = names.Select(name => rows[spelling(Parts(name))].FirstOrDefault(-1)).ToArray()
        where found.Order().SequenceEqual(Enumerable.Range(0, names.Count))
        select found).FirstOrDefault();

    /// <summary>
    /// The rows in the order of two columns that count the rows and the columns of a grid; null if there are no such. They may have any
    /// names where the sources' names have the two numbers too. Then the one that changes less often is the slower.
    /// </summary>
    public StatedPositions? OnGrid(bool anyNames)
    {
        var counters = from column in Numeric
                       let steps = column.Numbers.Distinct().ToArray()
                       where steps.Length > 1 && steps.Length < Rows.Points.Length
                           && (column.Name.Words.Any(Roles.CountsGrid) || (anyNames && Series.IsConsecutive(steps)))
                       orderby !column.Name.Has("row"), column.Numbers.Zip(column.Numbers.Skip(1)).Count(pair => pair.First != pair.Second)
                       select column;
        return counters.ToArray() is [var a, var b] && a.Numbers.Zip(b.Numbers).Distinct().Count() == Rows.Points.Length
            ? Rows.At(InOrderOf(row => (a.Numbers[row], b.Numbers[row])), $"its columns '{a.Name.Text}' and '{b.Name.Text}'")
            : null;
    }

    /// <summary>
    /// The rows in the order of the column that numbers them, if there is one. The elements have rising numbers, or none.
    /// </summary>
    public StatedPositions InOrder(IReadOnlyList<string> names, decimal[]? numbers)
    {
        if (Columns.FirstOrDefault(column => column.Name.Has("file", "filename") && !column.Cells.All(Cells.IsValue)).Cells is { } files
            && names.Count > 1 && (numbers is null || NumberedNames.NumbersIn(files) is not { } filed || numbers.Except(filed).Any()))
        {
            throw new InputException($"{Rows.Origin} must name each source once, but has {Wording.List(files)} for {Wording.List(names)}.");
        }

        bool Suits(decimal[] keys) => Series.IsConsecutive(keys) || (numbers is not null && keys.Order().SequenceEqual(numbers));
        var keys = Numbered.Where(c => IsElement(c.Name)).ToArray() is [_, ..] own ? own : [.. Numbered.Where(c => IsKey(c.Name))];
        int[] order = InOrderOf(row => keys.Length > 0 ? keys[0].Numbers[row] : row);
        foreach (var (name, values) in keys.Length > 0 ? keys : Numbered.Where(column => Suits(column.Numbers)))
        {
            if (!InOrderOf(row => values[row]).SequenceEqual(order))
            {
                string one = keys.Length > 0 ? $"'{keys[0].Name.Text}'" : "the rows";
                throw new InputException($"{Rows.Origin}: the elements could be in the order of {one} or of '{name.Text}'. "
                    + "Name the column that numbers them element, or remove the other.");
            }

            if (!Suits(values) && (IsElement(name) || !order.SequenceEqual(order.Order())))
            {
                decimal[] sorted = [.. values.Order()];
                int n = Enumerable.Range(1, sorted.Length).First(n => sorted[n] != sorted[n - 1] + 1);
                throw new InputException(
                    FormattableString.Invariant($"{Rows.Origin}: {name.Text} {sorted[n]} follows {name.Text} {sorted[n - 1]}. ")
                        + "Give each element one row, with its number.");
            }
        }

        return keys.Length > 0 ? Rows.At(order, $"its column '{keys[0].Name.Text}'") : Rows;
    }

    /// <summary>The rows of a campaign's array. Only a column named element, index or n orders them, and it must have no gaps.</summary>
    public StatedPositions ByElement() => new PositionTable(Rows,
        [.. Columns.Where(column => IsElement(column.Name) || column.Name.Words is ["index" or "n"]).Take(1)
            .Where(column => column.Cells.All(Cells.IsValue))]).InOrder([], null);

    private static string[] Parts(string name) => NameReading.Stem(name).ToUpperInvariant().Split('/');

    private static bool IsElement(ColumnName name) => name.Words is ["element"] or ["element", "number" or "index" or "no"];

    private static bool IsKey(ColumnName name) => name.Has("file", "filename") || (name.Words is [_, ..] and not ["id"] && name.Words
        .All(word => Roles.Of(word) == Roles.Element || word is "port" or "index" or "idx" or "id" or "n" or "no" or "nr" or "number"));

    private int[] InOrderOf<T>(Func<int, T> key) => [.. Enumerable.Range(0, Rows.Points.Length).OrderBy(key)];
}
