namespace ElaaLab.Reports.Analysis;

/// <summary>How an array is laid out on the page: as a row of elements, or as a face with a cell for each.</summary>
internal sealed class ArrayLayout
{
    public ArrayLayout(ArrayGeometry geometry)
    {
        Geometry = geometry;
        double Span(Func<Point3, double> coordinate) => geometry.Positions.Max(coordinate) - geometry.Positions.Min(coordinate);
        Extent = new(Span(p => p.X), Span(p => p.Y), Span(p => p.Z));
    }

    public ArrayGeometry Geometry { get; }

    public ArrayTopology Topology => Geometry.Neighbours.Topology;

    /// <summary>The size of the array along each axis.</summary>
    public Point3 Extent { get; }

    /// <summary>The element at each place of a row. Place i is drawn at i + 1.</summary>
    public IReadOnlyList<int> Order => field ??= IsInOrder ? [.. Numbered] : Geometry.Neighbours.Order;

    public string RowLabel => IsInOrder ? "Element" : "Place along the array";

    /// <summary>Whether the array is a mast, which tells elevation and no angle.</summary>
    public bool IsUpright => !Matters(Extent.X) && !Matters(Extent.Y);

    private IEnumerable<int> Numbered => Enumerable.Range(0, Geometry.Count);

    private bool IsInOrder =>
        Geometry.Neighbours.Order.SequenceEqual(Numbered) || Geometry.Neighbours.Order.Reverse().SequenceEqual(Numbered);

    /// <summary>Whether an extent is more than the scatter of measured positions.</summary>
    public bool Matters(double extent) => extent > 0.002 * Geometry.Aperture;

    /// <summary>
    /// The angles worth scanning. An array that is thin one way cannot tell front from back, so they are the side of the strongest path.
    /// </summary>
    public (double Middle, double Span) Angles(IReadOnlyList<PathEstimate> paths)
    {
        Point3 strongest = paths.Count > 0 ? paths[0].Direction : new(1, 1, 0);
        return IsUpright ? (0, Math.PI)
            : !Matters(Extent.X) ? (strongest.X < 0 ? Math.PI : 0, Math.PI)
            : !Matters(Extent.Y) ? (Math.CopySign(Math.PI / 2, strongest.Y), Math.PI)
            : (0, 2 * Math.PI);
    }
}
