namespace ElaaLab.Priors;

/// <summary>Where the elements of masks lie. By default they are a line of unknown spacing.</summary>
public sealed record MaskLayout
{
    /// <summary>The array itself, in place of the rest.</summary>
    public ArrayGeometry? Array { get; init; }

    /// <summary>The distance between neighbours in metres, if known.</summary>
    public double? Spacing { get; init; }

    /// <summary>Whether the last element is next to the first.</summary>
    public bool IsRing { get; init; }

    /// <summary>The rows of a grid, which follow one another in each mask.</summary>
    public int Rows { get; init; } = 1;

    internal void Check()
    {
        if (this is { IsRing: true, Rows: > 1 } or { Rows: < 1 } or { Spacing: not (null or > 0) }
            || (Array is not null && this != new MaskLayout { Array = Array }))
        {
            throw new InputException(
                "Describe the masks' array in one way: with --array, or with --spacing and at most one of --ring and --rows.");
        }
    }

    /// <exception cref="InputException">So many columns do not make up this layout.</exception>
    internal ArrayGeometry ArrayOf(int columns, string path)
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
