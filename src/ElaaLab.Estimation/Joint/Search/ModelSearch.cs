namespace ElaaLab.Estimation.Joint;

/// <summary>How a search ended.</summary>
/// <param name="Fit">The best fit.</param>
/// <param name="Rivals">Other fits with as many paths that are nearly as good. Most are the same fit, reached another way.</param>
/// <param name="Profiles">The delay profiles of the last residual searched.</param>
internal sealed record Outcome(Fit Fit, List<Fit> Rivals, DelayProfiles Profiles)
{
    /// <summary>A fit is a rival if it costs at most this many nats more than the best: odds of about 1 in 50.</summary>
    public const double Plausible = 4;

    /// <summary>Whether the search chose the number of paths.</summary>
    public required bool CountWasFree { get; init; }

    /// <summary>Whether it stopped at its limit while the residual seemed to hold another path.</summary>
    public required bool StoppedShort { get; init; }
}

/// <summary>Looks for the fit of least cost: grows one, revises it, and repeats while that helps.</summary>
internal sealed class ModelSearch(Problem problem, int? wanted, IProgress<int>? progress)
{
    private const int MostRevisions = 20;

    public Outcome Run()
    {
        var search = new PathSearch(problem);
        var growth = new Growth(problem, search, wanted);
        var revision = new Revision(problem, search, growth, countIsFree: wanted is null);
        Fit fit = Grown(Fit.Empty(problem), growth);
        for (int pass = 0; pass < MostRevisions && revision.Revise(fit) is { } revised; pass++)
        {
            fit = Grown(revised, growth);
        }

        List<Fit> rivals = revision.Tried.FindAll(other => other.Paths.Length == fit.Paths.Length && Math.Abs(other.Cost - fit.Cost) < Outcome.Plausible);
        return new(Refiner.Settle(WithDirectPrior(fit), Refiner.Fully), rivals, search.Profiles)
        {
            CountWasFree = wanted is null,
            StoppedShort = growth.LeftSomething && growth.IsFull(fit),
        };

        Fit WithDirectPrior(Fit found)
        {
            if (problem.Direct == problem.Scattered || found.Paths.Length == 0)
            {
                return found;
            }

            int direct = new Arrivals(new Posterior(found), search.Profiles.Grid).LineOfSight;
            FittedPath path = found.Paths[direct];
            return ShadowInference.Update(found.With(direct, path with { Shadow = path.Shadow.Under(problem.Direct) }));
        }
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

        return growth.Reshaped(fit);
    }
}
