namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>
/// An upright object without top or bottom: an absorbing strip that faces each ray, or a round conductor. At grazing incidence a body
/// reflects as a conductor does. Seen from above the problem is flat, with the wavenumber times the cosine of the ray's elevation.
/// </summary>
/// <param name="X">Its axis along x, from the array's centre.</param>
/// <param name="Y">The same along y.</param>
/// <param name="Width">Its width or diameter.</param>
/// <param name="IsRound">Whether it is the cylinder.</param>
internal sealed record Blocker(double X, double Y, double Width, bool IsRound)
{
    /// <summary>X, Y and the width.</summary>
    public const int Parameters = 3;

    public Point3 Axis => new(X, Y, 0);

    public Blocker Moved(ReadOnlySpan<double> step) =>
        this with { X = X + step[0], Y = Y + step[1], Width = Math.Max(Width / 2, Width + step[2]) };

    /// <summary>The blocker at a share of its distance from the array, casting the same shadow from a source.</summary>
    public Blocker Towards(Point3 source, double share)
    {
        double scale = Math.Max(0.1, 1 - ((share - 1) * double.Hypot(X, Y) / DistanceTo(source)));
        return new(source.X + ((X - source.X) * scale), source.Y + ((Y - source.Y) * scale), Width * scale, IsRound);
    }

    /// <summary>The blocker less a share of its width, on the side that the sign gives as a source sees it.</summary>
    public Blocker Cut(Point3 source, double share)
    {
        double shift = share * Width / 2 / DistanceTo(source);
        return new(X + ((source.Y - Y) * shift), Y - ((source.X - X) * shift), Width * (1 - Math.Abs(share)), IsRound);
    }

    public double DistanceTo(Point3 point) => double.Hypot(point.X - X, point.Y - Y);

    /// <summary>Whether a source is so near that it may be a wave from one of its sides.</summary>
    public bool Touches(Point3 source) => DistanceTo(source) < Width;

    /// <summary>The waves round its two sides, and whether the straight ray misses it.</summary>
    public (EdgeWave Left, EdgeWave Right, bool IsLit) Between(Point3 element, Point3 source, double wavenumber)
    {
        Point3 ray = source - element;
        double length = Math.Sqrt((ray.X * ray.X) + (ray.Y * ray.Y)), level = length / ray.Length;
        double along = (((X - element.X) * ray.X) + ((Y - element.Y) * ray.Y)) / length, rest = length - along;
        double beside = ((ray.X * (Y - element.Y)) - (ray.Y * (X - element.X))) / length;
        if (!(along > Width / 2 && rest > Width / 2))
        {
            return (default, default, true);
        }

        bool isLit = Math.Abs(beside) > Width / 2;
        wavenumber *= level;
        if (!IsRound)
        {
            double focal = along * rest / length;
            return (Knife((Width / 2) + beside, focal, wavenumber, level), Knife((Width / 2) - beside, focal, wavenumber, level), isLit);
        }

        double near = Math.Sqrt((along * along) + (beside * beside)), far = Math.Sqrt((rest * rest) + (beside * beside));
        double turn = Math.Atan2(beside * length, (along * rest) - (beside * beside));
        EdgeWave Around(double angle) => Round(angle, near, far, length, wavenumber, level);
        return (Around(Math.PI + turn), Around(Math.PI - turn), isLit);
    }

    /// <summary>
    /// Fresnel's approximation: an edge at a height h above the ray adds h^2 / (2 L) to the way, with L = d1 d2 / (d1 + d2).
    /// </summary>
    private static EdgeWave Knife(double height, double focal, double wavenumber, double level)
    {
        // The approximation fails for a wave that turns by over a radian, which is faded out.
        double turn = height / focal, fourth = turn * turn * turn * turn;
        return new(level * height * turn / 2, height * Math.Sqrt(wavenumber / (Math.PI * focal)), 0, 0, 1 / (1 + (fourth * fourth / 4)));
    }

    /// <summary>
    /// The wave that passes through an <paramref name="angle"/> about the axis. In the shadow it creeps along the surface between two
    /// tangents. On the lit side it is reflected at a grazing angle gamma, which Newton's method finds.
    /// </summary>
    private EdgeWave Round(double angle, double near, double far, double direct, double wavenumber, double level)
    {
        double radius = Width / 2, gamma = 0, sin = 0, lever = radius, arc, first, second;
        for (int step = 0; ; step++)
        {
            (double a, double b) = (Math.Sqrt((near * near) - (lever * lever)), Math.Sqrt((far * far) - (lever * lever)));
            (first, second) = (a - (radius * sin), b - (radius * sin));
            arc = angle - Math.Acos(((lever * lever) - (a * b)) / (near * far)) + (2 * gamma);
            if (step == 2 || (step == 0 && arc >= 0))
            {
                break;
            }

            gamma = Math.Min(Math.PI / 2, gamma - (arc / (2 - (radius * sin * ((1 / a) + (1 / b))))));
            (sin, lever) = (Math.Sin(gamma), radius * Math.Cos(gamma));
        }

        double focal = first * second / (first + second), bend = gamma > 0 ? -2 * sin : arc, fock = Math.Cbrt(wavenumber * radius / 2);
        return new(
            level * (first + second + (lever * arc) - direct),
            bend * Math.Sqrt(wavenumber * focal / Math.PI),
            fock * bend,
            fock * Math.Sqrt(2 / (wavenumber * focal)),
            Math.Sqrt(direct / (first + second) / (1 + (radius * sin / (2 * focal)))));
    }
}
