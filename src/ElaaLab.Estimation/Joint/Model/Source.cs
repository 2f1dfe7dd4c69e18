namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// Where a spherical wave comes from, seen from a reference point, in terms that stay well behaved as it recedes to infinity.
/// </summary>
/// <param name="Direction">The way to the source.</param>
/// <param name="Curvature">One over the range. Noise can make it negative, and so does a conjugated channel.</param>
/// <param name="Length">The wave's delay at the reference point, in metres.</param>
internal readonly record struct Source(Point3 Direction, double Curvature, double Length)
{
    /// <summary>No element is taken to be nearer to the source than the root of this share of the range.</summary>
    public const double Nearest = 1e-6;

    /// <summary>The distance to a point at <paramref name="offset"/> from the reference, over the range.</summary>
    public double Stretch(Point3 offset) => Math.Sqrt(Math.Max(Nearest, 1 + (Curvature * Bulge(offset))));

    /// <summary>How much farther the wave travels to a point at <paramref name="offset"/> than to the reference.</summary>
    public double Excess(Point3 offset) => Bulge(offset) / (1 + Stretch(offset));

    /// <summary>The same wave, referred to the point at <paramref name="offset"/>.</summary>
    public Source SeenFrom(Point3 offset)
    {
        double shrink = 1 / Stretch(offset);
        return new((Direction - (offset * Curvature)) * shrink, Curvature * shrink, Length + Excess(offset));
    }

    private double Bulge(Point3 offset) => (Curvature * offset.Dot(offset)) - (2 * offset.Dot(Direction));
}
