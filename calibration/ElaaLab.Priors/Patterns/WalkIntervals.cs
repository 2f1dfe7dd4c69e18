namespace ElaaLab.Priors.Patterns;

/// <summary>Widens the intervals of a fit to walks that have too few passages to show the scatter between them.</summary>
internal static class WalkIntervals
{
    /// <summary>
    /// With few scenes the intervals take each shadow as independent. If instead all m shadows of a passage agree, the variance is m
    /// times as large: the design effect of a cluster sample, at its greatest.
    /// </summary>
    public static PriorFit Widened(PriorFit fit)
    {
        if (fit.Scenes >= Uncertainty.EnoughScenes)
        {
            return fit;
        }

        CouplingFit Widen(CouplingFit part)
        {
            double factor = Math.Sqrt(Math.Max(1, (double)part.Measured.Shadows.Count / fit.Scenes));
            FittedValue Wider(FittedValue v) =>
                new(v.Value, v.Value - (factor * (v.Value - v.Low)), v.Value + (factor * (v.High - v.Value)));
            return new(part.Paths, part.Measured, part.Modelled)
            {
                Patterns = part.Patterns,
                Beta = Wider(part.Beta),
                Gamma = Wider(part.Gamma),
            };
        }

        return fit with
        {
            Couplings = [.. fit.Couplings.Select(Widen)],
            Warnings =
            [
                .. fit.Warnings,
                $"The walks hold {Wording.Count(fit.Scenes, "passage")} of a blocker, so the intervals count each as one shadow. "
                    + $"Record {Uncertainty.EnoughScenes} or more, of several people on several routes.",
            ],
        };
    }
}
