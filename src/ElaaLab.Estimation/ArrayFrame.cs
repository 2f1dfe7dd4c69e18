namespace ElaaLab.Estimation;

/// <summary>
/// The principal axes of a set of elements, longest first. A line has one axis along which it can tell direction, a plane
/// or a ring two, and anything else three. Along the rest, a source is taken to be on the side that the array faces.
/// </summary>
public sealed class ArrayFrame
{
    /// <summary>An axis counts if the elements' standard deviation along it is at least this many wavelengths.</summary>
    private const double Thinnest = 0.15;

    /// <summary>The cosine of 10 degrees.</summary>
    private const double Aligned = 0.985;

    /// <summary>A box is on one side if it reaches less than this share as far to the other, as a room above a ceiling array.</summary>
    private const double OneSided = 0.5;

    private static readonly Point3 Forward = new(1, 0, 0), Sideways = new(0, 1, 0), Up = new(0, 0, 1);

    private readonly Point3[] axes;

    /// <summary>The frame of some elements at a wavelength in metres. Scatter that is small against the wavelength adds no axis.</summary>
    public ArrayFrame(IReadOnlyList<Point3> positions, double wavelength)
    {
        Centre = Mean(positions);
        (axes, double[] spreads) = PrincipalAxes([.. positions.Select(p => p - Centre)]);
        Rank = Math.Max(1, spreads.Count(spread => spread >= Thinnest * wavelength));
        if (Rank == 1)
        {
            Point3 facing = Math.Abs(axes[0].X) < 0.999 ? Forward : Sideways;
            axes[2] = (facing - (axes[0] * axes[0].Dot(facing))).Unit();
            axes[1] = axes[2].Cross(axes[0]);
        }
        else if (axes[2].Dot(Forward + (Up * 0.01) + (Sideways * 1e-4)) < 0)
        {
            axes[2] *= -1;
        }
    }

    /// <summary>The mean position.</summary>
    public Point3 Centre { get; }

    /// <summary>Three orthogonal unit vectors. Unless the rank is 3, the last is the way that the array faces.</summary>
    public IReadOnlyList<Point3> Axes => axes;

    /// <summary>The number of axes along which the array can tell direction.</summary>
    public int Rank { get; }

    /// <summary>The number of angles that describe a direction.</summary>
    internal int Angles => Math.Min(Rank, 2);

    /// <summary>Whether sources need no assumption beyond the convention that a line lies along y, and it or a plane faces +x.</summary>
    internal bool HasUsualFacing => Rank == 3 || (Rank == 2 ? axes[2].X : Math.Abs(axes[0].Y)) > Aligned;

    /// <summary>Whether a box says which side of a flat array the sources are on.</summary>
    internal bool IsFacingKnown { get; private set; }

    /// <summary>Whether the array measures elevation, as all but a line that is not upright do.</summary>
    internal bool TellsElevation => Rank > 1 || Math.Abs(axes[0].Z) > Aligned;

    /// <summary>Turns a line or a flat array to face the other way, if all of a box is behind it.</summary>
    internal void Face(SourceBox box)
    {
        double[] ahead = [.. box.Corners.Select(corner => axes[2].Dot(corner - Centre))];
        double behind = -ahead.Min();
        IsFacingKnown = Rank == 2 && Math.Min(behind, ahead.Max()) <= OneSided * Math.Max(behind, ahead.Max());
        axes[2] *= Rank < 3 && ahead.Max() < OneSided * behind ? -1 : 1;
    }

    internal static Point3 Mean(IReadOnlyList<Point3> positions) => positions.Aggregate((sum, p) => sum + p) * (1.0 / positions.Count);

    /// <summary>
    /// Keeps the part of a direction that the array can tell, and sets the rest to make it a unit vector. A direction in a
    /// flat array's own plane may stay a little longer than 1, so that errors there fall evenly on both sides.
    /// </summary>
    internal Point3 Complete(Point3 direction)
    {
        if (Rank == 3)
        {
            return direction.Unit();
        }

        Point3 told = (axes[0] * direction.Dot(axes[0])) + (axes[1] * (Rank == 2 ? direction.Dot(axes[1]) : 0));
        double size = told.Length, longest = Rank == 2 ? 1.1 : 1;
        return size < 1 ? told + (axes[2] * Math.Sqrt(1 - (size * size))) : told * Math.Min(1, longest / size);
    }

    /// <summary>The nearest direction in a flat array's own plane.</summary>
    internal Point3 InPlane(Point3 direction) => (direction - (axes[2] * axes[2].Dot(direction))).Unit();

    /// <summary>The way that a direction moves when one of its angles changes.</summary>
    internal Point3 Turn(Point3 direction, int angle)
    {
        if (Rank < 3)
        {
            return axes[angle];
        }

        Point3 level = (Math.Abs(direction.Z) < 0.9 ? Up : Forward).Cross(direction).Unit();
        return angle == 0 ? level : direction.Cross(level);
    }

    /// <summary>Jacobi's method: turns each pair of axes until the coordinates along them are uncorrelated.</summary>
    private static (Point3[] Axes, double[] Spreads) PrincipalAxes(Point3[] offsets)
    {
        Point3 x = default, y = default, z = default;
        foreach (Point3 p in offsets)
        {
            (x, y, z) = (x + (p * p.X), y + (p * p.Y), z + (p * p.Z));
        }

        double Moment(Point3 a, Point3 b) => a.Dot(new Point3(x.Dot(b), y.Dot(b), z.Dot(b))) / offsets.Length;

        Point3[] axes = [Sideways, Up, Forward];
        for (int turn = 0; turn < 18; turn++)
        {
            (int i, int j) = (turn % 3 / 2, turn % 3 == 0 ? 1 : 2);
            (Point3 a, Point3 b) = (axes[i], axes[j]);
            (double sin, double cos) = Math.SinCos(Math.Atan2(2 * Moment(a, b), Moment(a, a) - Moment(b, b)) / 2);
            (axes[i], axes[j]) = ((a * cos) + (b * sin), (b * cos) - (a * sin));
        }

        return (axes, Array.ConvertAll(axes, axis => Math.Sqrt(Math.Max(0, Moment(axis, axis)))));
    }
}
