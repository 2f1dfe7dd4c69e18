namespace ElaaLab.Formats.Import.Tables;

/// <summary>The columns of one complex quantity: its two parts, or one column of numbers such as 1+2j.</summary>
internal sealed record TraceColumns(string Name, int First, int? Second, ComplexForm Form)
{
    public int[] Columns => Second is { } second ? [First, second] : [First];

    /// <summary>The value in a row. Cells that are both empty, as pandas writes NaN, were not measured.</summary>
    public Complex Read(TableRow row)
    {
        if (row[First].Length == 0 && row[Second ?? First].Length == 0)
        {
            return Complex.NaN;
        }

        if (Second is not { } second)
        {
            return NumberText.TryParseComplex(row[First], out Complex value) ? value : row.Number(First);
        }

        double first = row.Number(First);
        return Form.Allows(first) ? Form.Combine(first, row.Number(second)) : throw row.Error(First, PartName.NegativeMagnitude);
    }
}
