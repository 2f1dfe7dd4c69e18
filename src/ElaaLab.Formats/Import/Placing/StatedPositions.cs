namespace ElaaLab.Formats.Import.Placing;

/// <summary>Positions as a source gives them. Unless their unit is known, they are still in the source's own.</summary>
/// <param name="Points">A point for each element.</param>
/// <param name="InMetres">Whether the unit was known.</param>
/// <param name="Origin">Where they are from, for messages.</param>
internal sealed record StatedPositions(Point3[] Points, bool InMetres, string Origin)
{
    /// <summary>Neighbours this close, taken as metres, would be absurdly close if the unit were centimetres or less.</summary>
    private const double SurelyMetresWavelengths = 3, SurelyMetres = 0.02;

    /// <summary>From here up, a spacing may also be half a wavelength, given in wavelengths.</summary>
    private const double MayBeWavelengths = 0.45;

    /// <summary>Whether each is tied to its stored sweep. Otherwise they are a list, which may run along either axis of a grid.</summary>
    public bool IsBySlot { get; init; }

    /// <summary>The single coordinates that stand beside them, in metres, as where a file holds one row and its height.</summary>
    public Point3 Shift { get; init; }

    public static ArrayGeometry Spaced(int elements, int rows, double spacing, double? rowSpacing, ImportLog log)
    {
        double up = rowSpacing ?? spacing;
        if ((spacing, up) is not ( > 0 and <= 1e6, > 0 and <= 1e6) || (rows == 1 && rowSpacing is not null) || elements % rows != 0)
        {
            throw new InputException(elements % rows != 0
                ? $"The {elements} elements do not fill {rows} rows. Correct --rows."
                : "--spacing must be a length above zero, such as 5mm, or with --rows two of them, such as 5mm:8mm.");
        }

        log.Note("Positions", rows == 1
            ? $"a line along y, {Quantity.Format(spacing, "m")} apart, with the first element towards -y"
            : $"a grid of {rows} rows of {elements / rows}, along y and lowest row first, "
                + $"{Quantity.Format(spacing, "m")} and {Quantity.Format(up, "m")} apart");
        return ArrayGeometry.Grid(rows, elements / rows, spacing, up);
    }

    public StatedPositions At(IEnumerable<int> order, string? key = null) =>
        this with { Points = [.. order.Select(n => Points[n])], Origin = key is null ? Origin : $"{Origin}, by {key}" };

    public StatedPositions For(int elements) => Points.Length == elements ? this : throw new InputException(
        $"{Origin} has {Wording.Count(Points.Length, "position")}, but the channel has {Wording.Count(elements, "element")}. "
            + "Give one for each.");

    public ArrayGeometry ToGeometry(double highestFrequency, ImportLog log)
    {
        if (Array.FindIndex(Points, point => !(point.Length < 1e12)) is var bad and >= 0)
        {
            throw new InputException($"{Origin}: the position of element {bad + 1} is not a finite number. Correct it, or use --spacing.");
        }

        double[] gaps = [.. Points.Zip(Points.Skip(1), (a, b) => a.DistanceTo(b)).Where(gap => gap > 0).Order()];
        double gap = gaps.ElementAtOrDefault(gaps.Length / 2), wavelength = Physics.SpeedOfLight / highestFrequency;
        if (!InMetres && gap > Math.Max(SurelyMetres, Math.Min(SurelyMetresWavelengths * wavelength, MayBeWavelengths)))
        {
            string guess = gap >= 0.9 ? "mm" : "m";
            throw new DoubtException(
                FormattableString.Invariant($"{Origin} has no unit, and its neighbours are {gap:G4} apart, ")
                    + $"which may be m, cm or mm. Add --position-unit {guess}, or the right unit.",
                "--position-unit", guess, assumed => assumed with { PositionUnit = guess == "mm" ? 1e-3 : 1 });
        }

        if (Points.Distinct().Count() < Points.Length)
        {
            log.Warn($"{Origin} puts several elements in the same place.");
        }

        log.Note("Positions", InMetres ? Origin : $"{Origin}, in metres (inferred from their spacing)");
        return new(Points);
    }
}
