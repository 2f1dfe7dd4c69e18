namespace ElaaLab.Estimation.Joint.Numerics;

/// <summary>The 3 by 3 covariance of a point, row by row.</summary>
internal static class Covariances
{
    /// <summary>The root of the trace.</summary>
    public static double Sigma(IReadOnlyList<double> covariance) => Math.Sqrt(covariance[0] + covariance[4] + covariance[8]);

    /// <summary>The standard error along a unit vector.</summary>
    public static double SigmaAlong(IReadOnlyList<double> covariance, Point3 axis) =>
        Math.Sqrt(Math.Max(0, covariance.Zip(Outer(axis), (a, b) => a * b).Sum()));

    /// <summary>The covariance with a further independent error, whose standard error is a vector.</summary>
    public static double[] WithSpread(IReadOnlyList<double> covariance, Point3 spread) =>
        [.. covariance.Zip(Outer(spread), (a, b) => a + b)];

    /// <summary>The covariance of the point's mirror image in a plane with this unit normal: H C H, with H = I - 2 n n^T.</summary>
    public static double[] Mirrored(IReadOnlyList<double> covariance, Point3 normal)
    {
        double[] outer = Outer(normal);
        double H(int i, int j) => (i == j ? 1 : 0) - (2 * outer[(3 * i) + j]);
        return [.. Enumerable.Range(0, 9)
            .Select(at => Enumerable.Range(0, 9).Sum(k => H(at / 3, k / 3) * covariance[k] * H(k % 3, at % 3)))];
    }

    private static double[] Outer(Point3 p) =>
        [p.X * p.X, p.X * p.Y, p.X * p.Z, p.Y * p.X, p.Y * p.Y, p.Y * p.Z, p.Z * p.X, p.Z * p.Y, p.Z * p.Z];
}
