namespace ElaaLab.Priors;

/// <summary>Where the columns of a mask file lie. By default they are a line.</summary>
internal sealed record MaskLayout
{
    /// <summary>The array itself, in place of the rest.</summary>
    public ArrayGeometry? Array { get; init; }

    /// <summary>The distance between neighbours in metres, if known.</summary>
    public double? Spacing { get; init; }

    public bool IsRing { get; init; }

    /// <summary>The rows of a grid, which follow one another in each mask.</summary>
    public int Rows { get; init; } = 1;

    /// <exception cref="InputException">So many columns do not make up this layout.</exception>
    public ArrayGeometry ArrayOf(int columns, string path)
    {
        if (columns > ArrayGeometry.MaxElements)
        {
            throw new InputException($"{path} has {columns} columns, past the limit of {ArrayGeometry.MaxElements} elements.");
        }

        if (Array is not null)
        {
            return columns == Array.Count
                ? Array
                : throw new InputException(
                    $"{path} has {columns} columns, but the array has {Array.Count} elements. Give a column for each.");
        }

        if (columns % Rows != 0)
        {
            throw new InputException($"{path} has {columns} columns, which do not make {Rows} equal rows. Check --rows.");
        }

        return IsRing ? ArrayGeometry.Circle(columns, radius: 1) : ArrayGeometry.Grid(Rows, columns / Rows, spacing: 1, rowSpacing: 1);
    }
}
