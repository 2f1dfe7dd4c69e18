using ElaaLab.Files;

namespace ElaaLab.Recordings;

/// <summary>Reads a table with a row per element and any of the columns x, y and z. A coordinate without a column is zero.</summary>
internal static class PositionsFile
{
    private const long MaxBytes = 64_000_000;

    private static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>Reads the file. <paramref name="unit"/>, such as mm, serves where the header names none.</summary>
    public static ArrayGeometry Read(string path, string? unit = null)
    {
        var table = DelimitedTable.Open(path, MaxBytes);
        ColumnName[] names = [.. table.Header.Select(name => new ColumnName(name))];
        int[] columns = FindCoordinates(table, names);
        double? given = unit is null ? null : Quantity.Parse($"1 {unit}", "m");
        double[] units = [.. columns.Select(column => column < 0 ? 1 : UnitOf(path, names.ElementAtOrDefault(column), given))];
        TableRow[] rows = [.. table.Rows.Take(ArrayGeometry.MaxElements + 1)];
        if (rows.Length is 0 or > ArrayGeometry.MaxElements)
        {
            throw new InputException($"{path}: an array needs between 1 and {ArrayGeometry.MaxElements} elements, a row for each.");
        }

        double Coordinate(TableRow row, int axis) =>
            columns[axis] < 0 ? 0
            : row.Number(columns[axis]) is var value && Math.Abs(value) < 1e12 ? ColumnName.Scale(value, units[axis])
            : throw row.Error(columns[axis], "a position must be a finite number. Correct it.");

        int numbers = Array.FindIndex(names, name => name.Words is ["element"] or ["element", "number" or "index" or "no"] or ["index"] or ["n"]);
        return new(InElementOrder(rows, numbers).Select(row => new Point3(Coordinate(row, 0), Coordinate(row, 1), Coordinate(row, 2))));
    }

    /// <summary>The columns of x, y and z, with -1 for one that is absent.</summary>
    public static int[] NamedCoordinates(string path, ColumnName[] names) =>
    [
        .. Axes.Select(axis => Enumerable.Range(0, names.Length).Where(column => names[column].Has(axis)).ToArray() switch
        {
            [] => -1,
            [var column] => column,
            var several => throw new InputException(
                $"{path}: both '{names[several[0]].Text}' and '{names[several[1]].Text}' could be the {axis} coordinate. Rename one."),
        }),
    ];

    /// <summary>The size in metres of a column's unit.</summary>
    public static double UnitOf(string path, ColumnName? name, double? given) => (name?.Metres, given) switch
    {
        ({ } stated, { } other) when stated != other =>
            throw new InputException($"{path}: '{name!.Text}' names another unit than the one given. Correct one of them."),
        (var stated, _) => stated ?? given ?? throw new InputException(
            $"{path} does not say whether its positions are in m or mm. Name the unit in the header, as in x_mm,y_mm,z_mm (for import, --position-unit also does)."),
    };

    private static int[] FindCoordinates(DelimitedTable table, ColumnName[] names)
    {
        int[] named = NamedCoordinates(table.Path, names);
        return named.Max() >= 0 ? named
            : names.Length == 0 && table.Width == 3 ? [0, 1, 2]
            : table.Width == 1 && (names.Length == 0 || names[0].Metres is not null || names[0].Has("position", "pos")) ? [-1, 0, -1]
            : throw new InputException($"{table.Path}: no column is named x, y or z. Add a header with units, such as x_mm,y_mm,z_mm.");
    }

    private static TableRow[] InElementOrder(TableRow[] rows, int column)
    {
        if (column < 0 || !rows.All(row => Cells.IsValue(row[column])))
        {
            return rows;
        }

        TableRow[] sorted = [.. rows.OrderBy(row => row.Number(column))];
        for (int n = 1; n < sorted.Length; n++)
        {
            if (sorted[n].Number(column) != sorted[n - 1].Number(column) + 1)
            {
                throw sorted[n].Error(column, $"element {sorted[n][column]} follows element {sorted[n - 1][column]}. Give each element one row, with no gaps.");
            }
        }

        return sorted;
    }
}
