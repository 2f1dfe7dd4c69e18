namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Notices data with the opposite sign of phase. The conjugate of a spherical wave is exactly a wave of negative curvature
/// from the opposite direction, so no second estimate is needed.
/// </summary>
internal static class Conjugation
{
    private const double Clearly = 4;

    /// <summary>A converging wave is far better if it explains this many times the energy of the best spreading one.</summary>
    private const double FarBetter = 1.3;

    /// <summary>Whether the strong paths of a fit converge, beyond doubt.</summary>
    public static bool ShowsIn(Posterior posterior)
    {
        Fit fit = posterior.Fit;
        double vote = 0;
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            double curvature = fit.Paths[l].Source.Curvature;
            if (Math.Abs(curvature) > Clearly * posterior.Sigma(l, NormalEquations.Curvature))
            {
                vote -= Math.Sign(curvature) * fit.Paths[l].MeanPower(fit.Data);
            }
        }

        return vote > 0.1 * fit.Paths.Max(path => path.MeanPower(fit.Data));
    }

    /// <summary>Whether a converging wave fits far better than any other. The usual search misses one that converges sharply.</summary>
    public static bool IsFoundIn(Problem problem)
    {
        Candidate? Best(bool converging) =>
            new PathSearch(problem, converging).Find(Fit.Empty(problem), SearchWidth.Thorough).FirstOrDefault();

        return Best(converging: true) is { } best && best.Significance > 2 * problem.PathCost
            && best.Energy > FarBetter * (Best(converging: false)?.Energy ?? 0);
    }
}
