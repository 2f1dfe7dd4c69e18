namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Looks for the fit of least cost: by matching pursuit, then by restarts, and by both again while that helps. It begins under white
/// noise, and begins again if the residual turns out to be diffuse multipath of short decay.
/// </summary>
internal sealed class ModelSearch
{
    private const int MostPasses = 4;

    /// <summary>The pursuit may take a step to find each path and two to shape it, and a few more.</summary>
    private const int StepsPerPath = 3, SpareSteps = 8;

    /// <summary>Past its budget, the pursuit ends after so many steps of small gain. A large gain often follows the first.</summary>
    private const int MostStalls = 3;

    /// <summary>The pursuit looks for diffuse multipath at this share of the operation budget, and at each doubling.</summary>
    private const double FirstLook = 0.1;

    private readonly Problem problem;
    private readonly IProgress<int>? progress;
    private readonly PathSearch search;
    private readonly MatchingPursuit pursuit;

    /// <param name="problem">What is being explained.</param>
    /// <param name="wanted">The number of paths, or null to find it.</param>
    /// <param name="progress">Receives the number of paths whenever the search changes it.</param>
    public ModelSearch(Problem problem, int? wanted, IProgress<int>? progress)
    {
        (this.problem, this.progress, search) = (problem, progress, new PathSearch(problem));
        pursuit = new MatchingPursuit(problem, search, wanted);
    }

    public Observation Data => problem.Data;

    public PathSearch Search => search;

    /// <summary>
    /// The first pursuit if it ended by showing diffuse multipath, else null. Few tones give no profile.
    /// <see cref="Run"/> goes on from there.
    /// </summary>
    public (Fit Fit, DiffuseProfile? Profile)? UntilDiffuse =>
        Beginning is { Diffuse: null, WasStopped: false } ? null : (Beginning.Fit, Beginning.Diffuse);

    private Pursuit Beginning => field ??= Begin();

    public Outcome Run()
    {
        var restarts = new Restarts(problem, search, pursuit);
        Fit fit = Restarted(Start(), restarts);
        List<(Fit, double)> rivals = restarts.RivalsOf(fit);
        bool stoppedShort = pursuit.SawMore && pursuit.IsFull(fit);
        fit = WithDiffuseRefitted(fit);
        if (pursuit.CountIsFree && (stoppedShort || fit.Problem.Diffuse is not null))
        {
            fit = WithDiffuseRefitted(new WeakPathSearch(search, progress).Extend(fit));
            stoppedShort = fit.Paths.Length >= WeakPathSearch.MostPaths;
        }

        fit = WithDirectPrior(PlaneConstraint.ReleaseIfClean(fit));
        fit = Refiner.Refine(fit, Refiner.FineTolerance, WeakPathSearch.AffordableRounds(fit));
        return new Outcome
        {
            Fit = double.IsFinite(fit.Cost) ? fit : Fit.Empty(fit.Problem),
            Rivals = rivals,
            Profiles = search.Profiles,
            CountWasFree = pursuit.CountIsFree,
            StoppedShort = stoppedShort,
        };
    }

    /// <summary>
    /// The pursuit under white noise, until it ends or its residual shows diffuse multipath. With few tones only ripple can.
    /// </summary>
    private Pursuit Begin()
    {
        DiffuseProfile? diffuse = null;
        bool wasStopped = false;
        double nextLook = FirstLook * problem.OperationBudget;
        Fit white = Pursued(Fit.Empty(problem), until: fit =>
        {
            if (problem.Workers.Spent > nextLook)
            {
                (diffuse, nextLook) = (DiffuseIn(fit), 2 * problem.Workers.Spent);
                wasStopped = diffuse is not null || (problem.Data.Band.Count < DiffuseFit.EnoughTones && fit.Indices.Any(fit.HasRipple));
            }

            return wasStopped;
        });
        return new(white, wasStopped ? diffuse : DiffuseIn(white), wasStopped);
    }

    /// <summary>The first pursuit, under the kind of noise that its residual shows.</summary>
    private Fit Start()
    {
        (Fit white, DiffuseProfile? first, bool wasStopped) = Beginning;
        if (first is not { IsShort: true })
        {
            return wasStopped ? Pursued(white) : white;
        }

        // The first profile held the paths that were still missing, and may have been nothing else.
        return Pursued(Refiner.Refine(WithDiffuseRefitted(Pursued(Fit.Empty(white.Problem with { Diffuse = first })))));
    }

    /// <summary>Under white noise, diffuse multipath shows as ripple. Without any, the time to fit a profile is saved.</summary>
    private DiffuseProfile? DiffuseIn(Fit fit) =>
        fit.Problem.Diffuse is not null || fit.Indices.Any(fit.HasRipple) ? DiffuseFit.Of(fit, search.Profiles) : null;

    private Fit WithDiffuseRefitted(Fit fit) => DiffuseIn(fit) is var diffuse && diffuse != fit.Problem.Diffuse ? fit.Under(diffuse) : fit;

    private Fit Restarted(Fit fit, Restarts restarts)
    {
        for (int pass = 0; pass < MostPasses && restarts.Improve(fit) is var improved && improved != fit; pass++)
        {
            // The pursuit may show that the restarts split one source, and what is left of that can be worse than the start.
            Fit pursued = Pursued(improved);
            if (ReferenceEquals(pursued.Problem, fit.Problem) && pursued.Cost > fit.Cost)
            {
                break;
            }

            // The restarts have just failed to better this fit, so they need not run again unless the pursuit changes it.
            fit = pursued;
            if (fit == improved)
            {
                break;
            }
        }

        return fit;
    }

    private Fit Pursued(Fit fit, Predicate<Fit>? until = null)
    {
        for (int step = 0, stalls = 0; step < SpareSteps + (StepsPerPath * pursuit.Limit) && pursuit.Step(fit) is { } better; step++)
        {
            if (better.Paths.Length != fit.Paths.Length)
            {
                progress?.Report(better.Paths.Length);
            }

            Fit before = fit;
            fit = PlaneConstraint.Apply(BeamNarrowing.Remove(HoleFilling.Fill(better)));
            while (pursuit.Artefact(fit) is { } artefact)
            {
                fit = Refiner.Refine(fit.Without(artefact));
            }

            // Shapes that stand in for each other, or a path and its artefact, can trade small gains for ever.
            double gain = before.Cost - (ReferenceEquals(fit.Problem, before.Problem) ? fit : better).Cost;
            stalls += fit.Paths.Length <= before.Paths.Length && gain < problem.PathCost ? 1 : 0;
            if ((stalls >= MostStalls && problem.Workers.Spent > problem.OperationBudget) || until?.Invoke(fit) == true)
            {
                break;
            }
        }

        return pursuit.Remeasured(fit);
    }

    /// <summary>Which path is the line of sight is known only now, so only now can it have its own prior.</summary>
    private Fit WithDirectPrior(Fit fit)
    {
        if (problem.Direct == problem.Scattered || fit.Paths.Length == 0)
        {
            return fit;
        }

        int direct = new Arrivals(new Posterior(fit), search.Profiles.Grid).LineOfSight;
        return ShadowInference.Update(fit.With(direct, fit.Paths[direct] with { Shadow = fit.Paths[direct].Shadow.Under(problem.Direct) }));
    }

    private sealed record Pursuit(Fit Fit, DiffuseProfile? Diffuse, bool WasStopped);
}
