namespace ElaaLab.Reports.Analysis;

/// <summary>What figures and tables derive from a path.</summary>
internal static class PathFacts
{
    public static string Kind(this PathEstimate path) => path.LineOfSight ? "user" : "scatterer";

    public static bool IsBlockedAt(this PathEstimate path, int element) => path.Visibility[element] < 0.5;

    /// <summary>The measured amplitude over a spherical wave's, with any taper left in; NaN where the method gave none.</summary>
    public static double AmplitudeAt(this PathEstimate path, int element) =>
        path.Amplitude.Count > 0 ? path.Amplitude[element].Magnitude * path.TaperAt(element) : double.NaN;

    /// <summary>The smooth envelope that antenna patterns give the path.</summary>
    public static double TaperAt(this PathEstimate path, int element) => path.Envelope.Count > 0 ? path.Envelope[element] : 1;

    /// <summary>The 95 % error ellipse in the plane of two unit vectors, about (0, 0). Empty if the path has no covariance.</summary>
    public static (double U, double V)[] ErrorEllipse(this PathEstimate path, Point3 u, Point3 v)
    {
        const int Corners = 72;
        if (path.PositionCovariance is not { } c || !c.All(double.IsFinite))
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
