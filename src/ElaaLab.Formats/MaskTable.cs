namespace ElaaLab.Formats;

/// <summary>
/// A table with a row for each observed pattern and a column for each element: 1 visible, 0 blocked, empty or NaN unknown.
/// </summary>
public static class MaskTable
{
    private const long MaxBytes = 200_000_000;

    /// <summary>Reads one or more rows of one length, with true for visible, false for blocked and null for unknown.</summary>
    /// <exception cref="InputException">The file is not such a table, or is larger than 200 MB.</exception>
    public static IReadOnlyList<bool?[]> Read(string path)
    {
        DelimitedTable table = WithoutEmptyCells(DelimitedTable.Open(path, MaxBytes));
        int skipped = HasLabels(table) ? 1 : 0, elements = Math.Max(table.Width, table.Header.Count) - skipped;
        bool?[][] masks = [.. table.Rows.SkipWhile(row => IsNumbering(row.Cells.Skip(skipped)))
            .Select(row => Enumerable.Range(skipped, elements).Select(column => State(row, column)).ToArray())];
        return masks.Length > 0 ? masks : throw new InputException($"{path} holds no masks. Give a row of 1 and 0 for each.");
    }

    /// <summary>
    /// Writes NaN into the empty cells of each mask, so that a sparse one is not taken for a title. A row that lacks separators stays
    /// short, and a last column without a name or a value is only padding.
    /// </summary>
    private static DelimitedTable WithoutEmptyCells(DelimitedTable table)
    {
        char separator = table.Separator;
        string[] StatesIn(string line) => !Cells.IsComment(line) && Cells.Split(line, separator) is var cells
            && cells.Any(cell => IsState(cell) || Cells.IsValue(cell)) && cells.Skip(1).All(cell => cell.Length == 0 || IsState(cell))
            ? cells
            : [];
        if (separator is Cells.Spaces or '\n')
        {
            return table;
        }

        int width = table.Lines.Select(line => StatesIn(line).Length).Append(table.Header.Count).Max();
        string[] heading = table.Lines.Where(line => !Cells.IsComment(line)).TakeWhile(line => StatesIn(line) is [])
            .Select(line => Cells.Split(line, separator)).LastOrDefault(cells => cells.Length > 0, []);
        int places =
            table.Lines.Where(line => StatesIn(line) is [_, ..]).Select(line => line.AsSpan().Count(separator) + 1).FirstOrDefault();
        width = heading.Length == places ? places : width;
        return table.With(line => StatesIn(line) is [_, ..] cells
            ? string.Join(separator, Enumerable.Range(0, Math.Max(cells.Length, Math.Min(width, line.AsSpan().Count(separator) + 1)))
                .Select(column => cells.ElementAtOrDefault(column) is [_, ..] cell ? $"\"{cell.Replace('"', ' ')}\"" : "NaN"))
            : line);
    }

    private static bool IsState(string cell) => cell.ToUpperInvariant() is "TRUE" or "FALSE" or "NA"
        || (NumberText.TryParse(cell, out double value) && value is 0 or 1 or double.NaN);

    /// <summary>Whether the first column names or numbers the rows, as pandas and R write them.</summary>
    private static bool HasLabels(DelimitedTable table)
    {
        string[] first = [.. table.Rows.Take(1000).SkipWhile(row => IsNumbering(row.Cells)).Select(row => row[0])];
        return table.Width > 2 && (table.Header is ["", ..] || IsNumbering(first) || first.All(cell => !Cells.IsValue(cell)));
    }

    /// <summary>Whether the cells count up from 0 or 1, further than a mask could.</summary>
    private static bool IsNumbering(IEnumerable<string> cells)
    {
        double[] numbers = [.. cells.Select(cell => NumberText.TryParse(cell, out double value) ? value : double.NaN)];
        return numbers is [0 or 1, .., > 1] && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == pair.First + 1);
    }

    private static bool? State(TableRow row, int column) => row[column].ToUpperInvariant() switch
    {
        "1" or "TRUE" => true,
        "0" or "FALSE" => false,
        "NA" => null,
        _ => (NumberText.TryParse(row[column], out double value) ? value : row.Number(column)) switch
        {
            1 => true,
            0 => false,
            double.NaN => null,
            _ => throw row.Error(column, $"a mask holds 1 for visible, 0 for blocked, and nothing or NaN for unknown, not {row[column]}."),
        },
    };
}
