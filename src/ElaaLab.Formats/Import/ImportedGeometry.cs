namespace ElaaLab.Formats.Import;

/// <summary>Decides where the elements are: from a spacing, a table, or what the pieces state.</summary>
internal sealed class ImportedGeometry(int elements, ImportOptions options, StatedPositions? table, ImportLog log)
{
    /// <summary>Neighbours this close, taken as metres, would be absurdly close if the unit were centimetres or less.</summary>
    private const double SurelyMetresWavelengths = 3, SurelyMetres = 0.02;

    /// <summary>From here up, a spacing may also be half a wavelength, given in wavelengths.</summary>
    private const double MayBeWavelengths = 0.45;

    private readonly Point3?[] points = new Point3?[elements];
    private StatedPositions? stated;

    /// <summary>Whether the positions come from the pieces, and so are known only once all have been read.</summary>
    public bool NeedsPieces => options.Spacing is null && table is null && stated is not null && points.Contains(null);

    public void Add(Piece piece, int firstElement, string name)
    {
        if (options.Spacing is not null || table is not null || piece.Positions is not { } positions)
        {
            return;
        }

        stated ??= positions;
        int start = positions.Points.Length == piece.Elements ? firstElement : 0;
        foreach (var (index, point) in (positions.Points.Length == piece.Elements ? positions : Whole(positions)).Points.Index())
        {
            if (!(points[start + index] ??= point).Equals(point) || positions.InMetres != stated.InMetres)
            {
                throw new InputException(
                    $"{name} puts element {start + index + 1} elsewhere than an earlier source does. "
                        + "Give the positions with --position or --spacing.");
            }
        }
    }

    public ArrayGeometry Resolve(int? rows, double[] frequencies)
    {
        if (options.Spacing is { } spacing)
        {
            return FromSpacing(spacing, options.RowSpacing ?? spacing, options.Rows ?? rows ?? 1);
        }

        StatedPositions? positions = table is not null
            ? Whole(table)
            : points.Contains(null) ? null : stated! with { Points = [.. points.OfType<Point3>()] };
        if (positions is null && elements > 1)
        {
            throw new DoubtException(
                $"Nothing says where {(stated is null ? "the" : "all of the")} {elements} elements are. "
                    + "For a line, add their spacing, as in --spacing 5mm. "
                    + "Otherwise name a CSV file or an array of positions with --position.",
                "--spacing", "SPACING", assumed => assumed with { Spacing = 1e-3 });
        }

        log.Note(
            "Positions",
            positions is null
                ? "the one element is at the origin"
                : $"{positions.Origin}{(positions.InMetres ? "" : ", in metres (inferred from their spacing)")}");
        return positions is null ? new([default]) : Checked(positions, frequencies);
    }

    private StatedPositions Whole(StatedPositions positions) => positions.Points.Length == elements
        ? positions
        : throw new InputException(
            $"{positions.Origin} has {Wording.Count(positions.Points.Length, "position")}, "
                + $"but the channel has {Wording.Count(elements, "element")}. Give one for each.");

    private ArrayGeometry Checked(StatedPositions positions, double[] frequencies)
    {
        if (Array.FindIndex(positions.Points, point => !(point.Length < 1e12)) is var bad and >= 0)
        {
            throw new InputException(
                $"{positions.Origin}: the position of element {bad + 1} is not a finite number. Correct it, or use --spacing.");
        }

        double[] gaps = [.. positions.Points.Zip(positions.Points.Skip(1), (a, b) => a.DistanceTo(b)).Where(gap => gap > 0).Order()];
        double gap = gaps.ElementAtOrDefault(gaps.Length / 2), wavelength = Physics.SpeedOfLight / frequencies.Max();
        if (!positions.InMetres && gap > Math.Max(SurelyMetres, Math.Min(SurelyMetresWavelengths * wavelength, MayBeWavelengths)))
        {
            string guess = gap >= 0.9 ? "mm" : "m";
            throw new DoubtException(
                FormattableString.Invariant($"{positions.Origin} has no unit, and its neighbours are {gap:G4} apart, ")
                    + $"which may be m, cm or mm. Add --position-unit {guess}, or the right unit.",
                "--position-unit", guess, assumed => assumed with { PositionUnit = guess == "mm" ? 1e-3 : 1 });
        }

        if (positions.Points.Distinct().Count() < elements)
        {
            log.Warn($"{positions.Origin} puts several elements in the same place.");
        }

        return new(positions.Points);
    }

    private ArrayGeometry FromSpacing(double spacing, double rowSpacing, int rows)
    {
        if ((spacing, rowSpacing) is not ( > 0 and <= 1e6, > 0 and <= 1e6) || (rows == 1 && options.RowSpacing is not null)
            || elements % rows != 0)
        {
            throw new InputException(elements % rows != 0
                ? $"The {elements} elements do not fill {rows} rows. Correct --rows."
                : "--spacing must be a length above zero, such as 5mm, or with --rows two of them, such as 5mm:8mm.");
        }

        log.Note("Positions", rows == 1
            ? $"a line along y, {Quantity.Format(spacing, "m")} apart, with the first element towards -y"
            : $"a grid of {rows} rows of {elements / rows}, along y and lowest row first, "
                + $"{Quantity.Format(spacing, "m")} and {Quantity.Format(rowSpacing, "m")} apart");
        return ArrayGeometry.Grid(rows, elements / rows, spacing, rowSpacing);
    }
}
