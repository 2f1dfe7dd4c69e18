namespace ElaaLab.Formats.Import;

/// <summary>The part of a channel that one file, or one array in it, holds.</summary>
/// <param name="Snapshots">How many snapshots it has.</param>
/// <param name="Elements">How many elements it has.</param>
/// <param name="Frequencies">In Hz, in the order of its samples.</param>
/// <param name="Copy">Hands over its samples. What it leaves out was not measured.</param>
internal sealed record Piece(int Snapshots, int Elements, double[] Frequencies, Action<SampleSink> Copy)
{
    /// <summary>The positions that it states: of its own elements, or of the whole array.</summary>
    public StatedPositions? Positions { get; init; }

    /// <summary>How many rows its elements form, if it has an axis for those.</summary>
    public int? Rows { get; init; }

    /// <summary>What it says of itself, if it is a recording.</summary>
    public RecordingHeader? Header { get; init; }
}

/// <summary>Positions as a source gives them. Unless their unit is known, they are still in the source's own.</summary>
/// <param name="Points">A point for each element.</param>
/// <param name="InMetres">Whether the unit was known.</param>
/// <param name="Origin">Where they are from, for messages.</param>
internal sealed record StatedPositions(Point3[] Points, bool InMetres, string Origin);
