namespace ElaaLab.Estimation;

/// <summary>A box with its edges along x, y and z, in the coordinates of the element positions. It may be flat.</summary>
/// <param name="Corner">One corner.</param>
/// <param name="OppositeCorner">The corner diagonally opposite.</param>
public sealed record SourceBox(Point3 Corner, Point3 OppositeCorner)
{
    internal IEnumerable<Point3> Corners =>
        from x in new[] { Corner.X, OppositeCorner.X }
        from y in new[] { Corner.Y, OppositeCorner.Y }
        from z in new[] { Corner.Z, OppositeCorner.Z }
        select new Point3(x, y, z);
}
