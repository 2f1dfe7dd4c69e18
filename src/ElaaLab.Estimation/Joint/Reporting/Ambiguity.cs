namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>Finds paths that a nearly as good fit puts somewhere else.</summary>
internal static class Ambiguity
{
    /// <summary>Sources further apart than this many standard errors are on different peaks.</summary>
    private const double Apart = 5;

    /// <summary>A fit is a rival if it costs at most this many nats more than the best, model error aside: odds of about 1 in 50.</summary>
    private const double Plausible = 4;

    /// <summary>Two paths are blended if their waves correlate by more than this over all elements and tones.</summary>
    private const double Blended = 0.5;

    /// <summary>Whether another path's wave is so like this one's that they may have been mixed up.</summary>
    public static bool IsBlended(Fit fit, int path) => fit.Indices.Any(other => other != path
        && fit.Data.BeamwidthsApart(fit.Paths[path].Source, fit.Paths[other].Source) < 1
        && fit.Paths[path].Wave.Coherence(fit.Paths[other].Wave, fit.Data, fit.Data.Present) > Blended);

    /// <summary>Where the best rival that disagrees has the path instead, or null if all agree.</summary>
    public static Source? Alternative(Posterior best, int path, List<(Fit Fit, double Excess)> rivals)
    {
        // The paths that were found after the rivals are in none of them.
        double Nearest(Fit fit) => fit.Paths.Min(other => (double?)Distance(best, path, other.Source)) ?? double.PositiveInfinity;
        if (Nearest(rivals[0].Fit) > Apart)
        {
            return null;
        }

        // The stand-in is the rival's path that least resembles any of the best fit's.
        return rivals.Where(rival => rival.Excess < Plausible * best.Inflation[path] && Nearest(rival.Fit) > Apart)
            .Select(rival => rival.Fit.Paths.MaxBy(other => best.Fit.Indices.Min(l => Distance(best, l, other.Source)))?.Source)
            .FirstOrDefault();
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
