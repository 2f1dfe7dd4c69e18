namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Goes on where the matching pursuit stops, for as long as paths stand out from the diffuse multipath. Refining all paths together
/// takes time with the cube of their number, so as in SAGE each new one is fitted alone to the residual, and all are then refined once.
/// </summary>
/// <param name="search">Proposes paths.</param>
/// <param name="progress">Receives the number of paths whenever it grows.</param>
internal sealed class WeakPathSearch(PathSearch search, IProgress<int>? progress)
{
    /// <summary>Refining this many paths together takes seconds a round.</summary>
    public const int MostPaths = 4 * JointEstimator.MaxPaths;

    /// <summary>The residual is searched at most so many times, and so many peaks are followed each time.</summary>
    private const int MostScans = 16, PeaksPerScan = 48;

    /// <summary>A scan covers as many delays as this share of the operation budget pays for.</summary>
    private const double ScanShare = 0.1;

    /// <summary>A candidate is refined if it has this share of the significance that a path needs, as it is still on the grid.</summary>
    private const double WorthTrying = 0.7;

    /// <summary>However many the paths, they are refined together for at least so many rounds.</summary>
    private const int FewestRounds = 3;

    /// <summary>The number of rounds of refinement that the operation budget pays for.</summary>
    public static int AffordableRounds(Fit fit)
    {
        // With the likelihoods and the shadows, a round costs about three passes with slopes.
        double round = 3 * fit.Data.BlockCount * ElementSystem.Cost(fit.Paths.Length, withSlopes: true);
        return (int)Math.Clamp(fit.Problem.OperationBudget / round, FewestRounds, Refiner.MostRounds);
    }

    /// <summary>The fit with the paths that stand out, and without those that do not.</summary>
    public Fit Extend(Fit fit)
    {
        DiffuseProfile? diffuse = fit.Problem.Diffuse;
        // A diffuse field gives closely spaced elements fewer independent samples than white noise does.
        double threshold = fit.Problem.PathCost * (diffuse is null ? 1 : fit.Problem.Oversampling);
        int before = fit.Paths.Length, most = (int)Math.Min(MostPaths, fit.Data.Size / MatchingPursuit.SamplesPerPath);
        int delays = (int)Math.Max(SearchWidth.Thorough.Delays, ScanShare * fit.Problem.OperationBudget / search.OperationsPerDelay);
        SearchWidth width = SearchWidth.Quick with { Delays = delays, Peaks = PeaksPerScan };
        Problem residual = Less(fit.Problem with { Diffuse = null }, fit.Explained());
        for (int scan = 0, count = -1; scan < MostScans && fit.Paths.Length > count; scan++)
        {
            count = fit.Paths.Length;
            foreach (Candidate candidate in search.Find(new Fit(residual, [], fit.MeanNoise, fit.Leakage), width, diffuse))
            {
                bool isWorthTrying = fit.Paths.Length < most && candidate.Significance > WorthTrying * threshold
                    && Artefacts.EchoedPath(fit, candidate) is null;
                if (isWorthTrying && Alone(candidate, residual, fit) is var alone && StandsOut(alone, 0, threshold))
                {
                    FittedPath path = alone.In(fit.Problem).Paths[0];
                    Fit added = fit.With([.. fit.Paths, fit.Problem.ColouredNoise is null ? path : path with { Ripple = 0 }]);
                    if (!Artefacts.IsArtefact(added, fit.Paths.Length))
                    {
                        (fit, residual) = (added, Less(residual, alone.Explained()));
                        progress?.Report(fit.Paths.Length);
                    }
                }
            }
        }

        return Pruned(fit.Paths.Length > before ? Refiner.Refine(fit, rounds: AffordableRounds(fit)) : fit);
    }

    /// <summary>The Wald test of a path's gain, against all that arrives at its delay.</summary>
    private static bool StandsOut(Fit fit, int path, double threshold) =>
        (fit.GainInformation(path) / fit.RelativeNoise(path)) - fit.Paths[path].Shadow.Cost > threshold;

    /// <summary>
    /// The fit without the paths that do not stand out once all have been refined. Close elements do not raise this threshold, because
    /// dropping a real echo biases its neighbours.
    /// </summary>
    private static Fit Pruned(Fit fit)
    {
        int strongest = fit.Indices.MaxBy(fit.Strength);
        FittedPath[] kept = [.. fit.Paths.Where((_, l) => l == strongest || StandsOut(fit, l, fit.Problem.PathCost))];
        return kept.Length < fit.Paths.Length ? fit.With(kept) : fit;
    }

    private static Fit Alone(Candidate candidate, Problem residual, Fit fit)
    {
        Fit start = candidate.AddTo(new Fit(residual, [], fit.MeanNoise, fit.Leakage)).In(residual);
        return Refiner.Refine(start.With(0, start.Paths[0] with { Ripple = candidate.Clutter }));
    }

    private static Problem Less(Problem problem, Component[] components) => problem with { Data = problem.Data.Less(components) };
}
