namespace ElaaLab.Estimation.Joint.Search;

/// <summary>Looks for the fit of least cost: grows one, revises it, and repeats while that helps.</summary>
/// <param name="problem">What is being explained.</param>
/// <param name="wanted">The number of paths, or null to find it.</param>
/// <param name="progress">Hears the number of paths whenever growth changes it.</param>
internal sealed class ModelSearch(Problem problem, int? wanted, IProgress<int>? progress)
{
    private const int MostRevisions = 4;

    /// <summary>A fit is a rival if it costs at most this many nats more than the best: odds of about 1 in 50.</summary>
    private const double Plausible = 4;

    public Outcome Run()
    {
        var search = new PathSearch(problem);
        var growth = new Growth(problem, search, wanted);
        var revision = new Revision(problem, search, growth);
        Fit fit = Grown(Fit.Empty(problem), growth);
        for (int pass = 0; pass < MostRevisions; pass++)
        {
            Fit revised = revision.Revise(fit);
            if (revised == fit)
            {
                break;
            }

            // Revision has just failed to better this fit, so it need not try again unless growth changes it.
            fit = Grown(revised, growth);
            if (fit == revised)
            {
                break;
            }
        }

        Fit settled = Refiner.Settle(WithDirectPrior(fit, search.Profiles.Grid), Refiner.Fully);
        return new Outcome
        {
            Fit = double.IsFinite(settled.Cost) ? settled : Fit.Empty(problem),
            Rivals = revision.Best.FindAll(other => other.Paths.Length == fit.Paths.Length && Math.Abs(other.Cost - fit.Cost) < Plausible),
            Profiles = search.Profiles,
            CountWasFree = growth.CountIsFree,
            StoppedShort = growth.SawMore && growth.IsFull(fit),
        };
    }

    private Fit Grown(Fit fit, Growth growth)
    {
        for (int step = 0; step < 8 + (3 * growth.Limit) && growth.Step(fit) is { } better; step++)
        {
            if (better.Paths.Length != fit.Paths.Length)
            {
                progress?.Report(better.Paths.Length);
            }

            fit = HoleFilling.Fill(better);
            while (growth.Fringe(fit) is { } fringe)
            {
                fit = Refiner.Settle(fit.Without(fringe), Refiner.Roughly);
            }
        }

        return growth.Remeasured(fit);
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
