namespace ElaaLab.Estimation.Joint.Search;

/// <summary>Improves a fit one step at a time: by a new path or by a new shape for one, whichever lowers the cost more.</summary>
/// <param name="problem">What is being explained.</param>
/// <param name="search">Proposes paths.</param>
/// <param name="wanted">The number of paths, or null to find it.</param>
internal sealed class Growth(Problem problem, PathSearch search, int? wanted)
{
    /// <summary>A candidate is refined only if it promises this share of a path's price.</summary>
    private const double WorthTrying = 0.5;

    private const int MostTrials = 3;

    /// <summary>Multipath is dense if this many paths have been found and the last few are not clean.</summary>
    private const int Dense = 12;

    private readonly Sidelobes sidelobes = new(problem);

    public Shaping Shaping { get; } = new(problem);

    /// <summary>The number of paths to stop at. Each needs several samples.</summary>
    public int Limit { get; } = (int)Math.Min(wanted ?? JointEstimator.MaxPaths, Math.Max(1, problem.Data.Size / 6));

    public bool CountIsFree => wanted is null;

    /// <summary>Whether the last step saw a likely path.</summary>
    public bool SawMore { get; private set; }

    /// <summary>Whether to add no more paths. In dense multipath they never end, so there the effort sets the limit.</summary>
    public bool IsFull(Fit fit)
    {
        bool dense = CountIsFree && fit.Paths.Length >= Dense && !fit.Paths[^3..].Any(path => path.IsNearlyClean);
        return fit.Paths.Length >= Limit || (dense && problem.Workers.Spent > problem.Patience);
    }

    /// <summary>A better fit, or null if there is none within one step.</summary>
    public Fit? Step(Fit fit)
    {
        Candidate? next = search.Find(fit, Effort.Quick).FirstOrDefault();
        SawMore = next?.Promise > 1.5 * problem.PathCost;
        if (Unechoed(fit, next) is { } coloured)
        {
            return coloured;
        }

        Fit? shaped = Shaping.Shaped(fit, decisive: true), added = null;
        if (!IsFull(fit))
        {
            added = Added(fit, next is null ? [] : [next]);
            if (shaped is null && !(added?.Cost < fit.Cost))
            {
                added = Better(added, Added(fit, search.Find(fit, Effort.Thorough)));
            }

            if (shaped is null && !(added?.Cost < fit.Cost) && LeavesMuch(fit))
            {
                added = Better(added, Added(fit, search.Nearby.Find(fit, Effort.Thorough)));
            }
        }

        if (added is null || (CountIsFree && !(added.Cost < fit.Cost)))
        {
            return shaped ?? (fit.Indices.Any(fit.IsDistorted) ? Shaping.Shaped(fit, decisive: false) : null);
        }

        // A shape is the plainer explanation, so it goes first unless the path gains much more.
        return fit.Cost - shaped?.Cost > 0.3 * (fit.Cost - added.Cost) ? shaped : added;
    }

    /// <summary>A candidate added and refined, unless it turns out to be a fringe of another path.</summary>
    public Fit? Try(Fit fit, Candidate candidate)
    {
        Fit added = sidelobes.Hop(Refiner.Settle(candidate.AddTo(fit), Refiner.Roughly), fit.Paths.Length);
        bool isFringe = CountIsFree && Kinship.IsFringe(added, fit.Paths.Length);
        return double.IsFinite(added.Cost) && !isFringe ? added : null;
    }

    /// <summary>The index of a path that is only a fringe of another, if there is one and the number of paths is free.</summary>
    public int? Fringe(Fit fit) => fit.Indices.Where(l => CountIsFree && Kinship.IsFringe(fit, l)).Cast<int?>().FirstOrDefault();

    /// <summary>A fit with the most obvious further paths added, up to a number.</summary>
    public Fit Completed(Fit fit, int most)
    {
        while (fit.Paths.Length < Math.Min(most, Limit)
            && Added(fit, search.Find(fit, Effort.Quick)) is { } added && (!CountIsFree || added.Cost < fit.Cost))
        {
            fit = added;
        }

        return fit;
    }

    /// <summary>The fit with every delay and spectrum measured again, now that the other paths are known.</summary>
    public Fit Remeasured(Fit fit)
    {
        foreach (int l in fit.Indices)
        {
            fit = sidelobes.Hop(fit, l);
            fit = fit.Paths[l].Wave.Spectrum.IsFlat ? fit : Shaping.Coloured(fit, l) ?? fit;
        }

        return fit;
    }

    private static Fit? Better(Fit? first, Fit? second) => first is null || second?.Cost < first.Cost ? second : first;

    /// <summary>Whether the residual just searched may hold much more than noise.</summary>
    private bool LeavesMuch(Fit fit) => fit.Paths.Length == 0 || fit.Paths.Any(path => !path.IsNearlyClean)
        || fit.Noise > 1.5 * search.Profiles.TypicalPower() * problem.Data.Band.Count;

    /// <summary>If a candidate only echoes a path, the fit in which that path has a spectrum.</summary>
    private Fit? Unechoed(Fit fit, Candidate? candidate) =>
        candidate?.Promise > WorthTrying * problem.PathCost && Kinship.EchoedPath(fit, candidate) is { } parent
            ? Shaping.Coloured(fit, parent)
            : null;

    /// <summary>The first of the strongest candidates that lowers the cost, or else the best of them.</summary>
    private Fit? Added(Fit fit, List<Candidate> candidates)
    {
        Fit? best = null;
        foreach (Candidate candidate in candidates.Take(MostTrials))
        {
            bool outclassed = candidate != candidates[0] && candidate.Energy < 0.5 * candidates[0].Energy;
            if (best?.Cost < fit.Cost || outclassed || (CountIsFree && candidate.Promise < WorthTrying * problem.PathCost))
            {
                break;
            }

            best = Better(best, Try(fit, candidate));
        }

        return best;
    }
}
