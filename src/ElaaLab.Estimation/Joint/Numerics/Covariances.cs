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

    private static double[] Outer(Point3 p) =>
        [p.X * p.X, p.X * p.Y, p.X * p.Z, p.Y * p.X, p.Y * p.Y, p.Y * p.Z, p.Z * p.X, p.Z * p.Y, p.Z * p.Z];
}
