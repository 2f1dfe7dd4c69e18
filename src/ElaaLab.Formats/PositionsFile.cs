namespace ElaaLab.Formats;

/// <summary>Reads a table with a row per element and any of the columns x, y and z. A coordinate without a column is zero.</summary>
public static class PositionsFile
{
    private const long MaxBytes = 64_000_000;
    private const int MaxKeyColumns = 64;

    private static readonly string[] OtherUnits = ["lambda", "wavelength", "wavelengths", "step", "steps", "index", "ft", "feet", "mil"];

    /// <summary>Reads the file. <paramref name="unit"/>, in metres, serves where the header names none: 1e-3 for mm.</summary>
    /// <exception cref="InputException">The file is no such table, or its unit is not known.</exception>
    public static ArrayGeometry Read(string path, double? unit = null) => ReadTable(path, unit) is { Rows.InMetres: true } table
        ? new(table.ByElement().Points)
        : throw new InputException(
            $"{path} does not say whether its positions are in m or mm. Name the unit in a header, as in x_mm,y_mm,z_mm.");

    /// <summary>Reads the rows as they are, even if their unit is not known.</summary>
    internal static PositionTable ReadTable(string path, double? unit)
    {
        var table = DelimitedTable.Open(path, MaxBytes);
        ColumnName[] names = [.. table.Header.Select(name => new ColumnName(name))];
        int[] columns = FindCoordinates(table, names);
        TableRow[] rows = [.. table.Rows.Take(ArrayGeometry.MaxElements + 1)];
        if (rows.Length is 0 or > ArrayGeometry.MaxElements)
        {
            throw new InputException($"{path}: an array needs between 1 and {ArrayGeometry.MaxElements} elements, a row for each.");
        }

        return new(
            WithUnits([.. rows.Select(row => PointIn(row, columns))], columns, names, unit, path),
            [.. names.Index().Where(name => !columns.Contains(name.Index)).Take(MaxKeyColumns)
                .Select(name => (name.Item, rows.Select(row => row[name.Index]).ToArray()))]);
    }

    /// <summary>Writes or replaces a table in metres, with every digit.</summary>
    public static void Write(string path, ArrayGeometry geometry) => CsvWriter.Write(path, csv =>
    {
        csv.Row("element", "x_m", "y_m", "z_m");
        foreach (var (index, point) in geometry.Positions.Index())
        {
            csv.Row(index + 1, point.X, point.Y, point.Z);
        }
    });

    /// <summary>The columns of x, y and z, with -1 for one that is absent.</summary>
    internal static int[] NamedCoordinates(string path, ColumnName[] names)
    {
        int ColumnOf(string axis) => Array.FindAll(names, name => name.Words.Any(w => Roles.Of(w) == axis && !Roles.CountsGrid(w))) switch
        {
            [] => -1,
            [var name] => Array.IndexOf(names, name),
            var several => throw new InputException(
                $"{path}: both '{several[0].Text}' and '{several[1].Text}' could be the {axis} coordinate. Rename one."),
        };
        return [.. Roles.Coordinates.Select(ColumnOf)];
    }

    /// <summary>The numbers in a row's columns of x, y and z, in the table's own units.</summary>
    internal static Point3 PointIn(TableRow row, int[] columns)
    {
        double Coordinate(int column) => column < 0 ? 0
            : row.Number(column) is var value && Math.Abs(value) < 1e12 ? value
            : throw row.Error(column, "a position must be a finite number. Correct it.");
        return new(Coordinate(columns[0]), Coordinate(columns[1]), Coordinate(columns[2]));
    }

    /// <summary>Converts points to metres, if the names of their columns or the user give the unit.</summary>
    internal static StatedPositions WithUnits(Point3[] points, int[] columns, IReadOnlyList<ColumnName> names, double? unit, string origin)
    {
        ColumnName[] used = [.. columns.Select(names.ElementAtOrDefault).OfType<ColumnName>()];
        if (used.FirstOrDefault(name => name.Has("deg", "rad") || (unit is null && name.Metres is null && name.Has(OtherUnits))) is { } odd)
        {
            throw new InputException($"{origin}: '{odd.Text}' is not in a unit of length. Give the positions as x, y and z in m or mm.");
        }

        double?[] stated = [.. columns.Select(column => names.ElementAtOrDefault(column)?.Metres)];
        Array.ForEach(stated, size => SourceUnits.RefuseOtherUnit(origin, size, "--position-unit", unit, "m"));

        double?[] sizes = [.. columns.Select((column, axis) => column < 0 ? 1 : stated[axis] ?? unit)];
        return sizes is [{ } x, { } y, { } z]
            ? new([.. points.Select(p => new Point3(Scale(p.X, x), Scale(p.Y, y), Scale(p.Z, z)))], true, origin)
            : stated.All(size => size is null) ? new(points, false, origin)
            : throw new InputException($"{origin} gives a unit for only some of its coordinates. Give one for each.");
    }

    /// <summary>It divides by 1000 instead of multiplying by 0.001, so that 5 mm is the same number as 0.005 m.</summary>
    internal static double Scale(double value, double unit) => unit is 1e-2 or 1e-3 or 1e-6 ? value / Math.Round(1 / unit) : value * unit;

    private static int[] FindCoordinates(DelimitedTable table, ColumnName[] names)
    {
        int[] named = NamedCoordinates(table.Path, names);
        return named.Max() >= 0 ? named
            : names.Length == 0 && table.Width == 3 ? [0, 1, 2]
            : table.Width == 1 && (names.Length == 0 || names[0].Metres is not null || names[0].Has("position", "pos")) ? [-1, 0, -1]
            : throw new InputException($"{table.Path}: no column is named x, y or z. Add a header with units, such as x_mm,y_mm,z_mm.");
    }
}
