namespace ElaaLab.Reports.Analysis;

/// <summary>How an array is laid out on the page: as a row of elements, or as a face with a cell for each.</summary>
internal sealed class ArrayLayout
{
    /// <summary>Finding the neighbours in a mesh takes time with the square of its size.</summary>
    private const int MostToSearch = 5000;

    public ArrayLayout(ArrayGeometry geometry)
    {
        Geometry = geometry;
        double Span(Func<Point3, double> coordinate) => geometry.Positions.Max(coordinate) - geometry.Positions.Min(coordinate);
        Extent = new(Span(p => p.X), Span(p => p.Y), Span(p => p.Z));
        bool largeFace = geometry.Count > MostToSearch && new[] { Extent.X, Extent.Y, Extent.Z }.Count(Matters) > 1;
        Topology = largeFace ? ArrayTopology.Mesh : geometry.Neighbours.Topology;
        int[] numbered = [.. Enumerable.Range(0, geometry.Count)];
        bool inOrder = largeFace
            || geometry.Neighbours.Order.SequenceEqual(numbered) || geometry.Neighbours.Order.Reverse().SequenceEqual(numbered);
        Order = inOrder ? numbered : geometry.Neighbours.Order;
        RowLabel = inOrder ? "Element" : "Place along the array";
    }

    public ArrayGeometry Geometry { get; }

    public ArrayTopology Topology { get; }

    /// <summary>The size of the array along each axis.</summary>
    public Point3 Extent { get; }

    /// <summary>The element at each place of a row. Place i is drawn at i + 1.</summary>
    public IReadOnlyList<int> Order { get; }

    public string RowLabel { get; }

    /// <summary>Whether an extent is more than the scatter of measured positions.</summary>
    public bool Matters(double extent) => extent > 0.002 * Geometry.Aperture;
}
