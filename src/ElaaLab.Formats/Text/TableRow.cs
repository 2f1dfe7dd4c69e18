namespace ElaaLab.Formats.Text;

/// <summary>A row of data.</summary>
/// <param name="Table">The table that it is in.</param>
/// <param name="Line">Its line in the file, from 1.</param>
/// <param name="Cells">Its cells, without the empty ones at the end.</param>
internal readonly record struct TableRow(DelimitedTable Table, long Line, IReadOnlyList<string> Cells)
{
    /// <summary>The cell in a column, from 0; empty past the row's end.</summary>
    public string this[int column] => column < Cells.Count ? Cells[column] : "";

    /// <summary>The number in a column, from 0. It may be NaN or infinite.</summary>
    public double Number(int column)
    {
        string cell = this[column];
        if (!NumberText.TryParse(cell, out double value))
        {
            throw Error(
                column,
                cell.Length == 0 ? "the value is missing. Fill it in." : $"'{Text.Cells.Excerpt(cell)}' is not a number. Correct it.");
        }

        return NumberText.MayBeThousands(cell) && cell[^4] != Table.DecimalMark
            ? throw Error(
                column,
                $"'{cell}' could hold a decimal mark or a thousands separator. "
                    + "Save the file with decimal points and no thousands separators.")
            : value;
    }

    /// <summary>A refusal that names the file, the line and the column.</summary>
    public InputException Error(int column, string problem) => new($"{Table.Path}, line {Line}, column {column + 1}: {problem}");
}
