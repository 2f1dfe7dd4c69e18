namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>Finds paths that a nearly as good fit puts somewhere else.</summary>
internal static class Ambiguity
{
    /// <summary>Sources further apart than this many standard errors are on different peaks.</summary>
    private const double Apart = 5;

    /// <summary>Whether another path is within a beamwidth of this one, at a delay that does not separate them either.</summary>
    public static bool IsBlended(Posterior best, int path) => best.Fit.Indices.Any(other =>
        other != path && best.Fit.Data.BeamwidthsApart(best.Source(path), best.Source(other)) < 1
        && ShadowInference.OverlapInDelay(best.Fit, path, other));

    /// <summary>Where the best rival that disagrees has the path instead, or null if all agree.</summary>
    public static Source? Alternative(Posterior best, int path, List<Fit> rivals)
    {
        foreach (Fit rival in rivals)
        {
            Source[] sources = Array.ConvertAll(rival.Paths, other => other.Source);
            if (sources.All(source => Distance(best, path, source) > Apart))
            {
                // The stand-in is the rival's path that least resembles any of the best fit's.
                return sources.MaxBy(source => best.Fit.Indices.Min(l => Distance(best, l, source)));
            }
        }

        return null;
    }

    /// <summary>The largest difference in curvature or angle, in standard errors.</summary>
    private static double Distance(Posterior best, int path, Source other)
    {
        Source own = best.Source(path);
        ArrayFrame frame = best.Fit.Data.Frame;
        double distance = Math.Abs(other.Curvature - own.Curvature) / best.Sigma(path, NormalEquations.Curvature);
        for (int angle = 0; angle < frame.Angles; angle++)
        {
            double turn = (other.Direction - own.Direction).Dot(frame.Turn(own.Direction, angle));
            distance = Math.Max(distance, Math.Abs(turn) / best.Sigma(path, NormalEquations.FirstAngle + angle));
        }

        return distance;
    }
}
