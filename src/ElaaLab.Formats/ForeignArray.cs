namespace ElaaLab.Formats;

/// <summary>An array in a <see cref="ForeignFile"/>, with its axes in the order that <see cref="ImportOptions.Axes"/> takes.</summary>
public sealed class ForeignArray
{
    internal ForeignArray(ArrayFile file, SourceArray array) =>
        (Path, Shape, Type, Units, Axes) = (array.Path, file.Listed(array.Shape), array.Type, array.Units, file.Listed(array.Labels));

    /// <summary>Its path in the file.</summary>
    public string Path { get; }

    /// <summary>The length of each axis.</summary>
    public IReadOnlyList<long> Shape { get; }

    /// <summary>Its type, for people.</summary>
    public string Type { get; }

    /// <summary>The unit that the file gives it, if any.</summary>
    public string? Units { get; }

    /// <summary>The name that the file gives each axis, if any.</summary>
    public IReadOnlyList<string?> Axes { get; }
}
