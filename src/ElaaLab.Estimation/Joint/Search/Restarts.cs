namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Leaves the local minima that come from finding paths one at a time. A path that is much shadowed can end on a rival peak, or
/// join one half of the array to another path's other half. So uncertain paths are dropped, singly and in unresolved groups, and
/// found again from each rival start; and the best few fits so far are restarted at random.
/// </summary>
internal sealed class Restarts(Problem problem, PathSearch search, MatchingPursuit pursuit)
{
    /// <summary>The number of random restarts that must fail in a row: few if the fit is plausible, many if it is not.</summary>
    private const int FewRestarts = 30, ManyRestarts = 400;

    /// <summary>A fit of up to so many paths gets so many operation budgets, as it may well be made right.</summary>
    private const int FewPaths = 8, BudgetsForFewPaths = 3;

    /// <summary>The number of distinct fits that are kept.</summary>
    private const int MostKept = 8;

    /// <summary>Two fits are at one minimum if their costs agree and their paths are within this many beamwidths.</summary>
    private const double SameMinimum = 0.25;

    /// <summary>Two starts are the same if their new paths are within a beamwidth and their costs within this many nats.</summary>
    private const double SameStart = 0.2;

    /// <summary>The ripple, relative to each path's power, that stands in for dropped paths while the shadows are found again.</summary>
    private const double RippleOfDropped = 0.2;

    /// <summary>A fit that is only a start for another is refined for so many rounds.</summary>
    private const int BriefRounds = 3;

    /// <summary>A group may turn out to hold so many more paths.</summary>
    private const int FurtherPaths = 2;

    private static readonly Breadth Narrow = new(3, 0.6), Wide = new(8, 0.3);

    private readonly RandomRestart random = new(pursuit.CountIsFree);

    /// <summary>The best distinct fits so far, best first.</summary>
    private readonly List<Fit> best = [];

    private double? deadline;

    /// <summary>The best fit that restarts lead to; the same object if they find no better.</summary>
    public Fit Improve(Fit fit)
    {
        deadline ??= problem.Workers.Spent + (problem.OperationBudget * (fit.Paths.Length <= FewPaths ? BudgetsForFewPaths : 1));
        CarryOver(fit.Problem);
        Keep(fit);
        while (Attempts(fit).FirstOrDefault(trial => Beats(trial, fit)) is { } better)
        {
            fit = better;
        }

        return fit;
    }

    /// <summary>A fit, then the best others with as many paths, each with how much more it costs.</summary>
    public List<(Fit Fit, double Excess)> RivalsOf(Fit fit)
    {
        CarryOver(fit.Problem);
        return [.. best.Prepend(fit).Where(other => other.Paths.Length == fit.Paths.Length)
            .Select(other => (other, Math.Abs(other.Cost - fit.Cost)))];
    }

    /// <summary>What is left when some paths are dropped. The other shadows are found again, to lose their traces.</summary>
    private static Fit Without(Fit fit, int[] dropped)
    {
        Fit rest = fit.With([.. fit.Paths.Where((_, l) => !dropped.Contains(l))]).WithRipple(RippleOfDropped);
        return Refiner.Refine(ShadowInference.Update(rest), rounds: BriefRounds);
    }

    /// <summary>Costs compare only on the same data, so once holes have been filled afresh the kept fits are refined on that.</summary>
    private void CarryOver(Problem current)
    {
        if (best is [var first, ..] && !ReferenceEquals(first.Problem, current))
        {
            Fit[] earlier = [.. best];
            best.Clear();
            Array.ForEach(earlier, fit => Keep(Refiner.Refine(fit.In(current))));
        }
    }

    private bool Beats(Fit trial, Fit incumbent)
    {
        if (!double.IsFinite(trial.Cost) || pursuit.Artefact(trial) is not null)
        {
            return false;
        }

        Keep(trial);
        return trial.Cost < incumbent.Cost - Refiner.CoarseTolerance;
    }

    /// <summary>A minimum that is reached again takes no second place; its grating lobe, which costs the same, does.</summary>
    private void Keep(Fit trial)
    {
        bool IsSame(Fit known) => Math.Abs(known.Cost - trial.Cost) < 2 * Refiner.CoarseTolerance
            && trial.Paths.All(path => known.Paths.Any(other => problem.Data.BeamwidthsApart(path.Source, other.Source) < SameMinimum));

        if (!best.Exists(IsSame))
        {
            best.Insert(best.FindLastIndex(known => known.Cost <= trial.Cost) + 1, trial);
            best.RemoveRange(Math.Min(MostKept, best.Count), Math.Max(0, best.Count - MostKept));
        }
    }

    /// <summary>Fits that may be better, the cheapest to try first.</summary>
    private IEnumerable<Fit> Attempts(Fit fit)
    {
        int[] uncertain = UncertainPaths.Of(fit);
        if (uncertain.Length == 0)
        {
            return [];
        }

        // Dropping a needless path is worth trying however much has been spent.
        int weakest = uncertain.MinBy(l => fit.Paths[l].MeanPower(fit.Data));
        Fit[] pruned = pursuit.CountIsFree ? [Refiner.Refine(fit.Without(weakest), rounds: BriefRounds + 1)] : [];
        return pruned.Concat(Restarted(fit, uncertain).TakeWhile(_ => problem.Workers.Spent < deadline));
    }

    private IEnumerable<Fit> Restarted(Fit fit, int[] uncertain)
    {
        List<int[]> groups = UncertainPaths.UnresolvedGroups(fit);
        bool isImplausible = groups.Exists(group => group.Any(l => UncertainPaths.IsImplausible(fit, l)));
        return AtRandom(fit, groups, FewRestarts)
            .Concat(uncertain.SelectMany(l => UncertainPaths.SharesDelay(fit, l) ? FoundAgain(fit, [l], Narrow) : Replaced(fit, l)))
            .Concat(groups.SelectMany(group => FoundAgain(fit, group, Wide)))
            .Concat(AtRandom(fit, groups, isImplausible ? ManyRestarts : FewRestarts));
    }

    /// <summary>Rivals for a path that arrives on its own, and so can be taken out without disturbing the others.</summary>
    private IEnumerable<Fit> Replaced(Fit fit, int index)
    {
        Fit rest = fit.Without(index);
        List<Candidate> rivals = Rivals(rest, Narrow);
        var incumbent = new Candidate(fit.Problem, search.Profiles, fit.Paths[index].Source);
        return rivals.Where(rival => !rival.Resembles(incumbent) && rival.Energy >= Narrow.Share * incumbent.Energy)
            .Select(rival => pursuit.Try(rest, rival)).OfType<Fit>();
    }

    /// <summary>A rival start may be the worse path and still lead to the better fit, so each is pursued to the end.</summary>
    private IEnumerable<Fit> FoundAgain(Fit fit, int[] dropped, Breadth breadth)
    {
        Fit rest = Without(fit, dropped);
        if (pursuit.CountIsFree)
        {
            yield return Refiner.Refine(rest);
        }

        List<Fit> starts = [];
        foreach (Fit start in Rivals(rest, breadth).Select(rival => pursuit.Try(rest, rival)).OfType<Fit>())
        {
            if (!starts.Exists(known => Math.Abs(known.Cost - start.Cost) < SameStart
                && problem.Data.BeamwidthsApart(known.Paths[^1].Source, start.Paths[^1].Source) < 1))
            {
                starts.Add(start);
                yield return pursuit.Completed(start, most: fit.Paths.Length + FurtherPaths);
            }
        }
    }

    /// <summary>Two restarts in three begin at a runner-up, which lets the search go uphill for a while.</summary>
    private IEnumerable<Fit> AtRandom(Fit fit, List<int[]> groups, int count)
    {
        for (int restart = 0; restart < count && groups.Count > 0; restart++)
        {
            Fit from = restart % 3 == 0 ? fit : best[restart % best.Count];
            List<int[]> own = from == fit ? groups : UncertainPaths.UnresolvedGroups(from);
            yield return own.Count > 0 ? random.From(from, own) : random.From(fit, groups);
        }
    }

    private List<Candidate> Rivals(Fit rest, Breadth breadth)
    {
        List<Candidate> found = search.Find(rest, SearchWidth.Thorough);
        return [.. found.Take(breadth.Count).Where(candidate => candidate.Energy >= breadth.Share * found[0].Energy)];
    }

    /// <summary>How many starts to try, among those that explain a share of what the best one does.</summary>
    private sealed record Breadth(int Count, double Share);
}
