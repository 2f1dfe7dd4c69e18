namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Orthogonal matching pursuit off the grid: adds the strongest path in the residual, and refines all together. A step may instead
/// give a path a shape, if that lowers the cost more.
/// </summary>
/// <param name="problem">What is being explained.</param>
/// <param name="search">Proposes paths.</param>
/// <param name="wanted">The number of paths, or null to find it.</param>
internal sealed class MatchingPursuit(Problem problem, PathSearch search, int? wanted)
{
    /// <summary>A candidate is refined if it promises the first share of a path's penalty, and is surely a path from the second.</summary>
    private const double WorthTrying = 0.5, SurelyPath = 1.5;

    /// <summary>At most so many candidates are refined in a step.</summary>
    private const int MostTrials = 3;

    /// <summary>A candidate with less than this share of the best one's energy is not refined.</summary>
    private const double TrialShare = 0.5;

    /// <summary>A shape is the simpler explanation, so it goes first if it gains this share of what a new path does.</summary>
    private const double ShapeShare = 0.3;

    /// <summary>Multipath is dense if so many paths were found, and it is diffuse or none of the last few is clean.</summary>
    private const int Dense = 12, LastFew = 3;

    /// <summary>A path has up to six real unknowns, and gets at least twice as many real samples.</summary>
    public const int SamplesPerPath = 6;

    /// <summary>A residual holds more than noise if its mean power is this many times that of a typical delay.</summary>
    private const double AboveNoise = 1.5;

    private readonly DelaySidelobes sidelobes = new(problem.Data.Band);

    public ShapeSelection Shapes { get; } = new(problem);

    /// <summary>The number of paths to stop at.</summary>
    public int Limit { get; } = (int)Math.Min(wanted ?? JointEstimator.MaxPaths, Math.Max(1, problem.Data.Size / SamplesPerPath));

    public bool CountIsFree => wanted is null;

    /// <summary>Whether the last step saw a likely path.</summary>
    public bool SawMore { get; private set; }

    /// <summary>Whether to add no more paths. In dense multipath the operation budget sets the limit.</summary>
    public bool IsFull(Fit fit)
    {
        bool dense = CountIsFree && fit.Paths.Length >= Dense
            && (fit.Problem.ColouredNoise is not null || !fit.Paths[^LastFew..].Any(path => path.IsClean));
        return fit.Paths.Length >= Limit || (dense && problem.Workers.Spent > problem.OperationBudget);
    }

    /// <summary>A better fit, or null if there is none within one step.</summary>
    public Fit? Step(Fit fit)
    {
        Candidate? next = search.Find(fit, SearchWidth.Quick).FirstOrDefault();
        if (next?.Significance > problem.PathCost && UncertainPaths.MayBeAliased(problem, next.Source))
        {
            // A patch sees all grating lobes alike, and a quick search follows only two.
            next = search.Find(fit, SearchWidth.Thorough).FirstOrDefault();
        }

        SawMore = next?.Significance > SurelyPath * problem.PathCost;
        if (WithEchoAsSpectrum(fit, next) is { } coloured)
        {
            return coloured;
        }

        Fit? shaped = Shapes.Improve(fit, decisive: true), added = null;
        if (!IsFull(fit))
        {
            added = WithBestOf(fit, next is null ? [] : [next]);
            if (shaped is null && !(added?.Cost < fit.Cost))
            {
                added = Better(added, WithBestOf(fit, search.Find(fit, SearchWidth.Thorough)));
            }

            if (shaped is null && !(added?.Cost < fit.Cost) && LeavesMoreThanNoise(fit))
            {
                added = Better(added, WithBestOf(fit, search.Nearby.Find(fit, SearchWidth.Thorough)));
            }
        }

        if (added is null || (CountIsFree && !(added.Cost < fit.Cost)))
        {
            return shaped ?? (fit.Indices.Any(fit.IsDistorted) ? Shapes.Improve(fit, decisive: false) : null);
        }

        return fit.Cost - shaped?.Cost > ShapeShare * (fit.Cost - added.Cost) ? shaped : added;
    }

    /// <summary>A candidate added and refined, unless that leaves one path an artefact of another.</summary>
    public Fit? Try(Fit fit, Candidate candidate)
    {
        Fit added = PlaneConstraint.Apply(sidelobes.Resolve(Refiner.Refine(candidate.AddTo(fit)), fit.Paths.Length));
        return double.IsFinite(added.Cost) && Artefact(added) is null ? added : null;
    }

    /// <summary>The index of a path that is only an artefact of another, if there is one and the number of paths is free.</summary>
    public int? Artefact(Fit fit) => fit.Indices.Where(l => CountIsFree && Artefacts.IsArtefact(fit, l)).Cast<int?>().FirstOrDefault();

    /// <summary>A fit with the most obvious further paths added, up to a number.</summary>
    public Fit Completed(Fit fit, int most)
    {
        while (fit.Paths.Length < Math.Min(most, Limit)
            && WithBestOf(fit, search.Find(fit, SearchWidth.Quick)) is { } added && (!CountIsFree || added.Cost < fit.Cost))
        {
            fit = added;
        }

        return fit;
    }

    /// <summary>The fit with every delay measured again, now that the other paths are known.</summary>
    public Fit Remeasured(Fit fit) => fit.Indices.Aggregate(fit, sidelobes.Resolve);

    private static Fit? Better(Fit? first, Fit? second) => first is null || second?.Cost < first.Cost ? second : first;

    private bool LeavesMoreThanNoise(Fit fit) => fit.Paths.Length == 0 || fit.Paths.Any(path => !path.IsClean)
        || fit.MeanNoise > AboveNoise * search.Profiles.TypicalPower() * problem.Data.Band.Count;

    /// <summary>If a candidate only echoes a path, the fit in which that path has a spectrum.</summary>
    private Fit? WithEchoAsSpectrum(Fit fit, Candidate? candidate) =>
        candidate?.Significance > WorthTrying * problem.PathCost && Artefacts.EchoedPath(fit, candidate) is { } parent
            ? Shapes.WithSpectrum(fit, parent, candidate.Source)
            : null;

    /// <summary>The fit with the first of the strongest candidates that lowers the cost, or else with the best of them.</summary>
    private Fit? WithBestOf(Fit fit, List<Candidate> candidates)
    {
        Fit? best = null;
        foreach (Candidate candidate in candidates.Take(MostTrials))
        {
            bool weaker = candidate != candidates[0] && candidate.Energy < TrialShare * candidates[0].Energy;
            if (best?.Cost < fit.Cost || weaker || (CountIsFree && candidate.Significance < WorthTrying * problem.PathCost))
            {
                break;
            }

            best = Better(best, Try(fit, candidate));
        }

        return best;
    }
}
