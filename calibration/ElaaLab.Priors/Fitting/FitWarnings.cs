using static System.FormattableString;

namespace ElaaLab.Priors.Fitting;

/// <summary>The reasons to doubt a fit that its own figures give.</summary>
internal static class FitWarnings
{
    private const int FewShadows = 20;

    /// <summary>Modelled and measured blocked shares that differ by more than this factor show a misfit.</summary>
    private const double Misfit = 1.5;

    public static IEnumerable<string> Of(PriorFit fit)
    {
        foreach (string warning in fit.Couplings.Select(Of).OfType<string>())
        {
            yield return warning;
        }

        if (fit.HeldOut is null)
        {
            yield return "There is only one scene, so none could be held out to check the fit.";
        }
        else if (fit.HeldOut < fit.HeldOutIndependent && fit.Couplings.Sum(part => part.Measured.Shadows.Count) >= FewShadows)
        {
            yield return "Independent elements predict held-out scenes better than this prior does: the data shows no clustering.";
        }

        if (fit.Prior.Spacing is null)
        {
            yield return "The element spacing is not known, so the prior will be used as it is at any spacing. State it with --spacing.";
        }
    }

    private static string? Of(CouplingFit fit)
    {
        string data = fit.Paths == "all" ? "The data" : $"The data of {fit.Paths.Replace('_', '-')} paths";
        double measured = fit.Measured.BlockedShare, modelled = fit.Modelled.BlockedShare;
        return fit.Measured.Shadows.Count switch
        {
            0 =>
                $"{data} shows no blockage, so it cannot tell what shadows are like. This prior only says that they are rare. "
                + "Measure with an obstacle.",
            _ when fit.Measured.Clearings.Count == 0 =>
                $"{data} shows every element blocked, so it cannot tell what shadows are like. In a mask, 1 is visible.",
            < FewShadows and var few =>
                $"{data} holds only {Wording.Count(few, "shadow")}, so the fit and its intervals are rough. Measure more scenes.",
            _ when measured > Misfit * modelled || modelled > Misfit * measured =>
                Invariant($"{data} has {100 * measured:F1} % of its elements blocked, but the prior draws {100 * modelled:F1} %: ")
                + "an Ising model describes these shadows poorly.",
            _ => null,
        };
    }
}
