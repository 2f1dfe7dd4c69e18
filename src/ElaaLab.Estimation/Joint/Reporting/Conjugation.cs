namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Notices data with the opposite sign of phase. The conjugate of a spherical wave is exactly a wave of negative curvature
/// from the opposite direction, so no second estimate is needed.
/// </summary>
internal static class Conjugation
{
    /// <summary>A curvature has a sign from this many standard errors on.</summary>
    private const double Clearly = 4;

    /// <summary>The converging paths need this share of the strongest one's power, and so many times that of the spreading ones.</summary>
    private const double LeastShare = 0.1, Majority = 4;

    /// <summary>A converging wave is far better if it explains this many times the energy of the best spreading one.</summary>
    private const double FarBetter = 1.3;

    /// <summary>Whether the strong paths of a fit converge, beyond doubt.</summary>
    public static bool ShowsIn(Posterior posterior)
    {
        Fit fit = posterior.Fit;
        double Power(int l) => Math.Pow(fit.Strength(l), 2);
        int strongest = fit.Indices.MaxBy(Power);

        // Paths that stand in for a diffuse field take any curvature, so they have no vote.
        double Vote(int sign) => fit.Indices.Where(l => l == strongest || !ModelError.MayFade(fit, l))
            .Where(l => sign * fit.Paths[l].Source.Curvature > Clearly * posterior.Sigma(l, NormalEquations.Curvature)).Sum(Power);

        return Vote(-1) > Math.Max(LeastShare * Power(strongest), Majority * Vote(1));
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
