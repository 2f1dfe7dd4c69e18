namespace ElaaLab.Estimation.Joint.Search;

/// <summary>A point, or a cell's size, in the space searched: direction cosines along three axes, and curvature.</summary>
internal readonly record struct Cell(double U, double V, double W, double Curvature)
{
    public double this[int axis] => axis switch { 0 => U, 1 => V, 2 => W, _ => Curvature };
}

/// <summary>Equal boxes of trial sources.</summary>
/// <param name="Centres">The middle of each box.</param>
/// <param name="Size">Their size: 0 along an axis that the array cannot tell.</param>
internal sealed record Cells(Cell[] Centres, Cell Size)
{
    /// <summary>A peak's main lobe reaches about this many boxes from it.</summary>
    public const double Lobe = 2.5;

    /// <summary>How many parts each box needs for an aperture that resolves <paramref name="resolution"/>.</summary>
    public double PartsFor(Cell resolution) => Parts(0, resolution) * Parts(1, resolution) * Parts(2, resolution) * Parts(3, resolution);

    /// <summary>Cuts each box into parts about as large as <paramref name="resolution"/>, and keeps those that hold a direction.</summary>
    public Cells Split(Cell resolution)
    {
        int Count(int axis) => (int)Parts(axis, resolution);

        (int us, int vs, int ws, int cs) = (Count(0), Count(1), Count(2), Count(3));
        var size = new Cell(Size.U / us, Size.V / vs, Size.W / ws, Size.Curvature / cs);
        var parts = new List<Cell>(Centres.Length * us * vs * ws * cs);
        foreach (Cell whole in Centres)
        {
            for (int i = 0; i < us * vs * ws; i++)
            {
                var part = new Cell(
                    Middle(whole.U, size.U, i % us, us),
                    Middle(whole.V, size.V, i / us % vs, vs),
                    Middle(whole.W, size.W, i / us / vs, ws),
                    0);
                if (!HoldsDirection(part, size))
                {
                    continue;
                }

                for (int c = 0; c < cs; c++)
                {
                    parts.Add(part with { Curvature = Middle(whole.Curvature, size.Curvature, c, cs) });
                }
            }
        }

        return parts.Count > 0 ? new([.. parts], size) : this;
    }

    /// <summary>Whether two boxes are on one lobe in direction.</summary>
    public bool PointAlike(Cell a, Cell b) =>
        Math.Abs(a.U - b.U) <= Lobe * Size.U && Math.Abs(a.V - b.V) <= Lobe * Size.V && Math.Abs(a.W - b.W) <= Lobe * Size.W;

    private static double Middle(double whole, double size, int index, int parts) => whole + (size * (index - ((parts - 1) / 2.0)));

    private static bool HoldsDirection(Cell centre, Cell size)
    {
        var inner = new Point3(
            Math.Max(0, Math.Abs(centre.U) - (size.U / 2)),
            Math.Max(0, Math.Abs(centre.V) - (size.V / 2)),
            Math.Max(0, Math.Abs(centre.W) - (size.W / 2)));
        Point3 outer = inner + new Point3(size.U, size.V, size.W);
        return inner.Dot(inner) < 1 && (size.W == 0 || outer.Dot(outer) >= 1);
    }

    private double Parts(int axis, Cell resolution) => Math.Max(1, Math.Round(Size[axis] / resolution[axis]));
}
