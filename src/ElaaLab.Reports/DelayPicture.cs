namespace ElaaLab.Reports;

/// <summary>Power by element and delay as a grid of colours, ready to paint.</summary>
public sealed class DelayPicture
{
    internal DelayPicture()
    {
    }

    /// <summary>The number of elements that the columns cover.</summary>
    public int Elements { get; internal init; }

    /// <summary>The number of cells in a row.</summary>
    public int Columns { get; internal init; }

    /// <summary>The delays at the bottom and the top edge, in nanoseconds.</summary>
    public IReadOnlyList<double> DelayNs { get; internal init; } = [];

    /// <summary>The powers of the second and the last colour, in dB.</summary>
    public IReadOnlyList<double> PowerDb { get; internal init; } = [];

    /// <summary>Each cell's index in <see cref="Colours"/>, row by row from the bottom left.</summary>
    public ReadOnlyMemory<byte> Cells { get; internal init; }

    /// <summary>Colours as <c>#RRGGBB</c>. The first is for what has not been measured.</summary>
    public IReadOnlyList<string> Colours { get; internal init; } = [];
}
