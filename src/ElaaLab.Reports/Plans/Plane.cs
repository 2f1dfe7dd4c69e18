using ScottPlot;

namespace ElaaLab.Reports.Plans;

/// <summary>Two axes of the room, as a figure shows them across and up.</summary>
internal sealed record Plane(string AcrossName, Point3 Across, string UpName, Point3 Up)
{
    public static Plane XY { get; } = new("x", new(1, 0, 0), "y", new(0, 1, 0));

    public static Plane XZ { get; } = new("x", new(1, 0, 0), "z", new(0, 0, 1));

    public static Plane YZ { get; } = new("y", new(0, 1, 0), "z", new(0, 0, 1));

    public Coordinates Project(Point3 point) => new(point.Dot(Across), point.Dot(Up));
}
