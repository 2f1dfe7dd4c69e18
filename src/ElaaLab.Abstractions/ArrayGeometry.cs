namespace ElaaLab;

/// <summary>The positions of an array's elements, in element order.</summary>
public sealed class ArrayGeometry
{
    /// <summary>The most elements that an array may have.</summary>
    public const int MaxElements = 100_000;

    private readonly Point3[] positions;
    private readonly Lazy<NeighbourGraph> neighbours;

    /// <summary>An array of any shape.</summary>
    /// <exception cref="InputException">There are no positions or too many, or one is not finite.</exception>
    public ArrayGeometry(IEnumerable<Point3> positions)
    {
        this.positions = [.. positions.Take(MaxElements + 1)];
        if (Count is 0 or > MaxElements)
        {
            throw new InputException($"An array needs between 1 and {MaxElements} elements.");
        }

        if (Array.FindIndex(this.positions, p => !p.IsFinite) is var bad and >= 0)
        {
            throw new InputException($"The position of element {bad + 1} is not a finite number.");
        }

        Centre = this.positions.Aggregate((sum, p) => sum + p) * (1.0 / Count);
        Point3 end = this.positions.MaxBy(Centre.DistanceTo);
        Aperture = this.positions.Max(end.DistanceTo);
        neighbours = new(() => NeighbourGraph.Of(this.positions));
    }

    /// <summary>The number of elements.</summary>
    public int Count => positions.Length;

    /// <summary>Each element's position.</summary>
    public IReadOnlyList<Point3> Positions => positions;

    /// <summary>The mean position. Ranges, angles and gains refer to it.</summary>
    public Point3 Centre { get; }

    /// <summary>The distance from the outermost element to the one farthest from it, in metres.</summary>
    public double Aperture { get; }

    /// <summary>Which elements are next to each other.</summary>
    public NeighbourGraph Neighbours => neighbours.Value;

    /// <summary>The element at an index, from 0.</summary>
    public ArrayElement this[int index] => new(index, positions[index]);

    /// <summary>A line along y, centred on the origin and facing +x.</summary>
    public static ArrayGeometry Line(int elements, double spacing) => Grid(1, elements, spacing, spacing);

    /// <summary>A grid in the y-z plane, centred on the origin and facing +x. Elements run along y, lowest row first.</summary>
    public static ArrayGeometry Grid(int rows, int columns, double spacing, double rowSpacing) =>
        new(from row in Enumerable.Range(0, rows)
            from column in Enumerable.Range(0, columns)
            select new Point3(0, (column - ((columns - 1) / 2.0)) * spacing, (row - ((rows - 1) / 2.0)) * rowSpacing));

    /// <summary>A ring in the x-y plane around the origin. The first element is on +x, and the rest follow towards +y.</summary>
    public static ArrayGeometry Circle(int elements, double radius) =>
        new(Enumerable.Range(0, elements).Select(n => Point3.FromPolar(radius, 2 * Math.PI * n / elements)));
}
