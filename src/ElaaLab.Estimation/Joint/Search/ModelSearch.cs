namespace ElaaLab.Estimation.Joint.Search;

/// <summary>Looks for the fit of least cost: by matching pursuit, then by restarts, and by both again while that helps.</summary>
/// <param name="problem">What is being explained.</param>
/// <param name="wanted">The number of paths, or null to find it.</param>
/// <param name="progress">Receives the number of paths whenever the pursuit changes it.</param>
internal sealed class ModelSearch(Problem problem, int? wanted, IProgress<int>? progress)
{
    private const int MostPasses = 4;

    /// <summary>The pursuit may take a step to find each path and two to shape it, and a few more.</summary>
    private const int StepsPerPath = 3, SpareSteps = 8;

    public Outcome Run()
    {
        var search = new PathSearch(problem);
        var pursuit = new MatchingPursuit(problem, search, wanted);
        var restarts = new Restarts(problem, search, pursuit);
        Fit fit = Pursued(Fit.Empty(problem), pursuit);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            Fit improved = restarts.Improve(fit);
            if (improved == fit)
            {
                break;
            }

            // The restarts have just failed to better this fit, so they need not run again unless the pursuit changes it.
            fit = Pursued(improved, pursuit);
            if (fit == improved)
            {
                break;
            }
        }

        Fit settled = Refiner.Refine(WithDirectPrior(fit, search.Profiles.Grid), Refiner.FineTolerance);
        return new Outcome
        {
            Fit = double.IsFinite(settled.Cost) ? settled : Fit.Empty(fit.Problem),
            Rivals = restarts.RivalsOf(fit),
            Profiles = search.Profiles,
            CountWasFree = pursuit.CountIsFree,
            StoppedShort = pursuit.SawMore && pursuit.IsFull(fit),
        };
    }

    private Fit Pursued(Fit fit, MatchingPursuit pursuit)
    {
        for (int step = 0; step < SpareSteps + (StepsPerPath * pursuit.Limit) && pursuit.Step(fit) is { } better; step++)
        {
            if (better.Paths.Length != fit.Paths.Length)
            {
                progress?.Report(better.Paths.Length);
            }

            fit = HoleFilling.Fill(better);
            while (pursuit.Fringe(fit) is { } fringe)
            {
                fit = Refiner.Refine(fit.Without(fringe));
            }
        }

        return pursuit.Remeasured(fit);
    }

    /// <summary>Which path is the line of sight is known only now, so only now can it have its own prior.</summary>
    private Fit WithDirectPrior(Fit fit, DelayGrid grid)
    {
        if (problem.Direct == problem.Scattered || fit.Paths.Length == 0)
        {
            return fit;
        }

        int direct = new Arrivals(new Posterior(fit), grid).LineOfSight;
        return ShadowInference.Update(fit.With(direct, fit.Paths[direct] with { Shadow = fit.Paths[direct].Shadow.Under(problem.Direct) }));
    }
}
