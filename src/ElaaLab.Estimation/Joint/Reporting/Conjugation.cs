namespace ElaaLab.Estimation.Joint;

/// <summary>
/// Notices data with the opposite sign of phase. The conjugate of a spherical wave is exactly a wave of negative curvature
/// from the opposite direction, so no second estimate is needed.
/// </summary>
internal static class Conjugation
{
    private const double Clearly = 4;

    /// <summary>A converging wave is far better if it explains this many times the energy of the best spreading one.</summary>
    private const double FarBetter = 1.3;

    public static bool IsLikely(Posterior posterior, bool fitIsPoor)
    {
        Fit fit = posterior.Fit;
        double vote = 0;
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            double curvature = fit.Paths[l].Source.Curvature;
            if (Math.Abs(curvature) > Clearly * posterior.Sigma(l, NormalEquations.Curvature))
            {
                vote += Math.Sign(curvature) * fit.Paths[l].MeanPower(fit.Data);
            }
        }

        return -vote > 0.1 * fit.Paths.Max(path => path.MeanPower(fit.Data))
            || (fitIsPoor && BestEnergy(fit.Problem, converging: true) > FarBetter * BestEnergy(fit.Problem, converging: false));
    }

    private static double BestEnergy(Problem problem, bool converging) =>
        new PathSearch(problem, converging).Find(Fit.Empty(problem), Effort.Thorough) is [var best, ..] ? best.Energy : 0;
}
