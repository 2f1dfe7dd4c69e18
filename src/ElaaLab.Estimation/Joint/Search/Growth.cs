namespace ElaaLab.Estimation.Joint;

/// <summary>Improves a fit one step at a time: by a new path, a taper or a spectrum, whichever lowers the cost most.</summary>
internal sealed class Growth(Problem problem, PathSearch search, int? wanted)
{
    /// <summary>A candidate is refined only if it promises this share of a path's price.</summary>
    private const double WorthTrying = 0.5;

    private const int MostTrials = 3;
    private const int Dense = 12;

    /// <summary>In dense multipath every path is rough, and only the first few found are worth shaping again and again.</summary>
    private const int MostShaped = 4;

    private readonly TaperFit tapers = new(problem);
    private readonly Sidelobes sidelobes = new(problem);
    private readonly SpectrumFit spectra = new(problem);

    /// <summary>The number of paths to stop at. Each needs several samples.</summary>
    public int Limit { get; } = (int)Math.Min(wanted ?? JointEstimator.MaxPaths, Math.Max(1, problem.Data.Size / 6));

    /// <summary>Whether the last step saw a likely path that it did not take.</summary>
    public bool LeftSomething { get; private set; }

    /// <summary>Whether to add no more paths. In dense multipath they never end and none is clean, so there the effort sets the limit.</summary>
    public bool IsFull(Fit fit) => fit.Paths.Length >= Limit
        || (wanted is null && fit.Paths.Length >= Dense && problem.Workers.Spent > problem.Patience && fit.Paths[^3..].All(path => !IsNearlyClean(path)));

    /// <summary>A better fit, or null if there is none within one step.</summary>
    public Fit? Step(Fit fit)
    {
        List<Candidate> candidates = search.Find(fit, Effort.Quick);
        LeftSomething = candidates.Count > 0 && candidates[0].Promise > 1.5 * problem.PathCost;
        Fit? reshaped = Better(Shaped(fit), Echoing(fit, candidates));

        // A faint path must wait until the strong ones have their shapes, as it may be no more than their misfit.
        if (IsFull(fit) || (reshaped is not null && candidates is [var next, ..] && next.Energy < 0.03 * problem.Data.Measured.Length))
        {
            return reshaped;
        }

        Fit? added = Added(fit, candidates.Take(1));
        if (reshaped is null && !(added?.Cost < fit.Cost))
        {
            added = Better(added, Added(fit, search.Find(fit, Effort.Thorough)));
        }

        return Better(reshaped, wanted is not null || added?.Cost < fit.Cost ? added : null);
    }

    /// <summary>A candidate added and refined, unless it turns out to be a trait of another path.</summary>
    public Fit? Try(Fit fit, Candidate candidate)
    {
        Fit added = sidelobes.Hop(Refiner.Settle(candidate.AddTo(fit), Refiner.Roughly), fit.Paths.Length);
        return wanted is null && Kinship.IsFringe(added, fit.Paths.Length) ? null : added;
    }

    /// <summary>The index of a path that is only a fringe of another, if there is one and the number of paths is free.</summary>
    public int? Fringe(Fit fit) => Enumerable.Range(0, wanted is null ? fit.Paths.Length : 0).Where(l => Kinship.IsFringe(fit, l)).Select(l => (int?)l).FirstOrDefault();

    /// <summary>A fit with the most obvious further paths added, up to a number.</summary>
    public Fit Completed(Fit fit, int most)
    {
        while (fit.Paths.Length < Math.Min(most, Limit) && Added(fit, search.Find(fit, Effort.Quick)) is { } added && (wanted is not null || added.Cost < fit.Cost))
        {
            fit = added;
        }

        return fit;
    }

    /// <summary>The fit with every delay, taper and spectrum measured again, now that the other paths are known.</summary>
    public Fit Reshaped(Fit fit)
    {
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            fit = sidelobes.Hop(fit, l);
            fit = fit.Paths[l].Wave.Spectrum.IsFlat ? fit : IfBetter(fit, spectra.Propose(fit, l)) ?? fit;
            fit = fit.Paths[l].Wave.Taper.IsUniform ? fit : IfBetter(fit, tapers.Propose(fit, l)) ?? fit;
        }

        return fit;
    }

    private static Fit? Better(Fit? first, Fit? second) => first is null || second?.Cost < first.Cost ? second : first;

    /// <summary>Refines a proposal unless it is far behind from the start, and returns it if it then wins.</summary>
    private static Fit? IfBetter(Fit fit, Fit? proposal) =>
        proposal?.Cost < fit.Cost + (0.25 * fit.Data.Measured.Length) && Refiner.Settle(proposal, Refiner.Roughly) is var settled && settled.Cost < fit.Cost - Refiner.Roughly ? settled : null;

    private static bool IsNearlyClean(FittedPath path) => path.Roughness < 0.02 * path.Gain.Power();

    /// <summary>The fit with the best new shape, if any, for each path in turn.</summary>
    private Fit? Shaped(Fit fit)
    {
        Fit? best = null;
        foreach (int l in Enumerable.Range(0, fit.Paths.Length).Where(l => l == fit.Paths.Length - 1 || l < MostShaped || IsNearlyClean(fit.Paths[l])))
        {
            Fit from = best ?? fit;
            foreach (Fit? proposal in ScreenFit.Propose(from, l).Append(SoftnessFit.Propose(from, l)).Append(tapers.Propose(from, l)))
            {
                best = Better(best, IfBetter(from, proposal));
            }
        }

        return best;
    }

    /// <summary>If the best candidate only echoes a path, gives that path a spectrum and withdraws the candidates.</summary>
    private Fit? Echoing(Fit fit, List<Candidate> candidates)
    {
        if (candidates is not [var best, ..] || best.Promise < WorthTrying * problem.PathCost || Kinship.EchoedPath(fit, best.Wave) is not { } parent)
        {
            return null;
        }

        Fit? coloured = IfBetter(fit, spectra.Propose(fit, parent));
        if (coloured is not null && Math.Abs(best.Source.Length - fit.Paths[parent].Source.Length) > 0.3 * problem.Data.Band.Resolution)
        {
            candidates.Clear();
        }

        return coloured;
    }

    /// <summary>The first of the strongest candidates that lowers the cost, or else the best of them.</summary>
    private Fit? Added(Fit fit, IEnumerable<Candidate> candidates)
    {
        Fit? best = null;
        double? strongest = null;
        foreach (Candidate candidate in candidates.Take(MostTrials))
        {
            strongest ??= candidate.Energy;
            if (best?.Cost < fit.Cost || candidate.Energy < 0.5 * strongest || (wanted is null && candidate.Promise < WorthTrying * problem.PathCost))
            {
                break;
            }

            best = Better(best, Try(fit, candidate));
        }

        return best;
    }
}
