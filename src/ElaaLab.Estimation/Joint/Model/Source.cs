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
    public const double LeastSquaredRatio = 1e-6;

    /// <summary>The distance to a point at <paramref name="offset"/> from the reference, over the range: d_n / d.</summary>
    public double DistanceRatio(Point3 offset) => Math.Sqrt(Math.Max(LeastSquaredRatio, 1 + (Curvature * Gap(offset))));

    /// <summary>How much farther the wave travels to a point at <paramref name="offset"/> than to the reference: d_n - d.</summary>
    public double Excess(Point3 offset) => Gap(offset) / (1 + DistanceRatio(offset));

    /// <summary>The same wave, referred to the point at <paramref name="offset"/>.</summary>
    public Source SeenFrom(Point3 offset)
    {
        double shrink = 1 / DistanceRatio(offset);
        return new((Direction - (offset * Curvature)) * shrink, Curvature * shrink, Length + Excess(offset));
    }

    /// <summary>(d_n^2 - d^2) / d, from which both follow without a difference of large numbers.</summary>
    private double Gap(Point3 offset) => (Curvature * offset.Dot(offset)) - (2 * offset.Dot(Direction));
}
