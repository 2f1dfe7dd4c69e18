namespace ElaaLab.Formats;

/// <summary>A table with a row for each observed pattern and a column for each element: 1 visible, 0 blocked, NaN unknown.</summary>
public static class MaskTable
{
    private const long MaxBytes = 200_000_000;

    /// <summary>Reads one or more rows of one length, with true for visible, false for blocked and null for unknown.</summary>
    /// <exception cref="InputException">The file is not such a table, or is larger than 200 MB.</exception>
    public static IReadOnlyList<bool?[]> Read(string path)
    {
        var table = DelimitedTable.Open(path, MaxBytes);

        // A column that has a name and no values is an element too, and is refused as missing.
        int skipped = HasLabels(table) ? 1 : 0, elements = Math.Max(table.Width, table.Header.Count) - skipped;
        bool?[][] masks = [.. table.Rows.SkipWhile(row => IsNumbering(row.Cells.Skip(skipped)))
            .Select(row => Enumerable.Range(skipped, elements).Select(column => State(row, column)).ToArray())];
        return masks.Length > 0 ? masks : throw new InputException($"{path} holds no masks. Give a row of 1 and 0 for each.");
    }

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
            _ => throw row.Error(column, $"a mask holds 1 for visible, 0 for blocked or NaN for unknown, not {row[column]}."),
        },
    };
}
