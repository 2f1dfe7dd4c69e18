namespace ElaaLab.Reports.Analysis;

/// <summary>The contour that holds a position with a probability of 95 %.</summary>
internal static class ErrorEllipse
{
    private const int Corners = 72;

    /// <summary>The ellipse of a 3 by 3 covariance in the plane of two unit vectors, about (0, 0). Empty if there is none.</summary>
    public static (double U, double V)[] Of(IReadOnlyList<double>? covariance, Point3 u, Point3 v)
    {
        if (covariance is not { } c || !c.All(double.IsFinite))
        {
            return [];
        }

        double Covariance(Point3 a, Point3 b) =>
            a.Dot(new(b.Dot(new(c[0], c[1], c[2])), b.Dot(new(c[3], c[4], c[5])), b.Dot(new(c[6], c[7], c[8]))));

        // The Cholesky factor maps a circle onto the ellipse, and a 2-D Gaussian leaves exp(-r²/2) outside radius r.
        double radius = Math.Sqrt(-2 * Math.Log(0.05)), first = Math.Sqrt(Math.Max(0, Covariance(u, u)));
        double shared = first > 0 ? Covariance(u, v) / first : 0, second = Math.Sqrt(Math.Max(0, Covariance(v, v) - (shared * shared)));
        return [.. Enumerable.Range(0, Corners).Select(i => Math.SinCos(2 * Math.PI * i / Corners))
            .Select(turn => (radius * first * turn.Cos, radius * ((shared * turn.Cos) + (second * turn.Sin))))];
    }
}
