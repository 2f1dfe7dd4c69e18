using System.Runtime.InteropServices;

namespace ElaaLab.Formats.Import.Arrays;

/// <summary>An array in someone else's file. Its last axis varies fastest.</summary>
/// <param name="Path">Its name, as the user gives it.</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Type">Its type, for people.</param>
internal sealed record SourceArray(string Path, long[] Shape, string Type)
{
    /// <summary>The most values that are read at once, as frequencies or positions.</summary>
    private const int MaxListLength = 3 * FrequencyGrid.MaxPoints;

    /// <summary>Reads its values; a real array's have no imaginary part. It is null if the array holds no numbers.</summary>
    public BoxSource? Read { get; init; }

    public double Count => Shape.Aggregate(1.0, (count, length) => count * length);

    public bool IsComplex { get; init; }

    public bool IsReal => Read is not null && !IsComplex && !Shape.Contains(0);

    public string? Units { get; init; }

    /// <summary>The name that the file gives each axis, where it gives one.</summary>
    public string?[] Labels { get; init; } = new string?[Shape.Length];

    /// <summary>How many of its last axes count the cells or structs that it was stacked from.</summary>
    public int CellAxes { get; init; }

    /// <summary>Gives the shape of the blocks that are cheapest to read, or refuses an array that cannot be read.</summary>
    public Func<long[]> Grain { get; init; } = () => [.. Shape.Select(_ => 1L)];

    /// <summary>The last part of its path. Octave keeps each variable's array under the name value.</summary>
    public string Name => Path.Split('/', '@') is [.., { Length: > 0 } variable, "value"] ? variable : Path.Split('/', '@')[^1];

    /// <summary>The path up to <see cref="Name"/>.</summary>
    public string Parent => Path[..Path.LastIndexOf(Name, StringComparison.Ordinal)];

    /// <summary>The words of its unit where the file states one of frequency or length, and otherwise of its name and its unit.</summary>
    public ColumnName UnitWords =>
        new(Units is { } units && new ColumnName(units) is var stated
            && (stated.Hertz ?? stated.Metres) is not null ? units : $"{Name} {Units}".Trim());

    /// <summary>Its shape without the axes of length one, which MATLAB adds to every vector.</summary>
    public long[] Squeezed => [.. Shape.Where(length => length != 1)];

    public static SourceArray InMemory(string path, long[] shape, string type, Complex[] all) => new(path, shape, type)
    {
        Read = (start, count, values) => Boxes.Read(
            (at, run) => MemoryMarshal.AsBytes(all.AsSpan()).Slice((int)at, run.Length).CopyTo(run), 0, shape, 16, start, count,
            MemoryMarshal.AsBytes(values)),
    };

    public double[] ReadList(string file)
    {
        if (!IsReal || Count > MaxListLength)
        {
            throw new InputException(
                $"{file}: {Path} must hold between 1 and {MaxListLength} real numbers, but is [{string.Join(", ", Shape)}] of {Type}.");
        }

        var values = new Complex[Boxes.Volume(Shape)];
        Read!(new long[Shape.Length], Shape, values);
        return [.. values.Select(value => value.Real)];
    }
}
