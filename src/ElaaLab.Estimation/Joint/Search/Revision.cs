namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Undoes the mistakes of finding paths one at a time. A path that is much shadowed can settle on a rival peak, or join
/// one half of the array to another path's other half. So doubtful paths are dropped, singly and with their neighbours
/// in direction, and the fit is grown again from each rival start; and the best few fits so far are shaken.
/// </summary>
internal sealed class Revision(Problem problem, PathSearch search, Growth growth)
{
    /// <summary>The number of shakes that must fail in a row: few if the fit looks right, many if it does not.</summary>
    private const int ShakesIfTidy = 30, ShakesIfUntidy = 400;

    /// <summary>A fit of up to this many paths is worth three times the patience, as it may well be made right.</summary>
    private const int FewPaths = 8;

    private const int MostKept = 8;

    private static readonly Breadth Narrow = new(3, 0.6), Wide = new(8, 0.3);
    private static readonly double[] Loosenings = [0.03, 0.15];

    private readonly Shaker shaker = new(problem, growth.CountIsFree);
    private double? deadline;

    /// <summary>The best distinct fits so far, best first.</summary>
    public List<Fit> Best { get; } = [];

    /// <summary>The best fit that revision leads to; the same object if it finds no better.</summary>
    public Fit Revise(Fit fit)
    {
        deadline ??= problem.Workers.Spent + (problem.Patience * (fit.Paths.Length <= FewPaths ? 3 : 1));
        Keep(fit);
        while (Attempts(fit).FirstOrDefault(trial => Beats(trial, fit)) is { } better)
        {
            fit = better;
        }

        return fit;
    }

    /// <summary>What is left when some paths are dropped, with the shadows of the rest freed of their traces.</summary>
    private static Fit Without(Fit fit, int[] dropped) =>
        Refiner.Settle(fit.With([.. fit.Paths.Where((_, l) => !dropped.Contains(l))]).Loosened(0.2), Refiner.Roughly, rounds: 3);

    private bool Beats(Fit trial, Fit incumbent)
    {
        if (!double.IsFinite(trial.Cost) || growth.Fringe(trial) is not null)
        {
            return false;
        }

        Keep(trial);
        return trial.Cost < incumbent.Cost - Refiner.Roughly;
    }

    /// <summary>A minimum that is reached again takes no second place; its grating lobe, which costs the same, does.</summary>
    private void Keep(Fit trial)
    {
        bool IsSame(Fit known) => Math.Abs(known.Cost - trial.Cost) < 2 * Refiner.Roughly
            && trial.Paths.All(path => known.Paths.Any(other => problem.Data.BeamwidthsApart(path.Source, other.Source) < 0.25));

        if (!Best.Exists(IsSame))
        {
            Best.Insert(Best.FindLastIndex(known => known.Cost <= trial.Cost) + 1, trial);
            Best.RemoveRange(Math.Min(MostKept, Best.Count), Math.Max(0, Best.Count - MostKept));
        }
    }

    /// <summary>Fits that may be better, the cheapest to try first.</summary>
    private IEnumerable<Fit> Attempts(Fit fit)
    {
        int[] doubtful = Suspects.Doubtful(fit);
        if (doubtful.Length == 0)
        {
            return [];
        }

        // Dropping a needless path is worth trying however much has been spent.
        int weakest = doubtful.MinBy(l => fit.Paths[l].MeanPower(fit.Data));
        Fit[] pruned = growth.CountIsFree ? [Refiner.Settle(fit.Without(weakest), Refiner.Roughly, rounds: 4)] : [];
        return pruned.Concat(Restarts(fit, doubtful).TakeWhile(_ => problem.Workers.Spent < deadline));
    }

    private IEnumerable<Fit> Restarts(Fit fit, int[] doubtful)
    {
        List<int[]> knots = Suspects.Knots(fit), untidy = knots.FindAll(knot => knot.Any(l => Suspects.IsUntidy(fit, l)));
        return Loosenings.Select(roughness => Refiner.Settle(fit.Loosened(roughness), Refiner.Roughly))
            .Concat(Shaken(fit, knots, ShakesIfTidy))
            .Concat(doubtful.SelectMany(l => Suspects.IsCrowded(fit, l) ? Regrown(fit, [l], Narrow) : Replaced(fit, l)))
            .Concat(untidy.Take(2).SelectMany(knot => Merged(fit, knot)))
            .Concat(knots.SelectMany(knot => Regrown(fit, knot, Wide)))
            .Concat(Shaken(fit, knots, untidy.Count > 0 ? ShakesIfUntidy : ShakesIfTidy));
    }

    /// <summary>Rivals for a path that arrives on its own, and so can be taken out without disturbing the others.</summary>
    private IEnumerable<Fit> Replaced(Fit fit, int index)
    {
        Fit rest = fit.Without(index);
        List<Candidate> rivals = Rivals(rest, Narrow);
        var incumbent = new Candidate(problem, search.Profiles, fit.Paths[index].Source);
        return rivals.Where(rival => !rival.Resembles(incumbent) && rival.Energy >= Narrow.Share * incumbent.Energy)
            .Select(rival => growth.Try(rest, rival)).OfType<Fit>();
    }

    /// <summary>A rival start may be the worse path and still lead to the better fit, so each is grown to the end.</summary>
    private IEnumerable<Fit> Regrown(Fit fit, int[] dropped, Breadth breadth)
    {
        Fit rest = Without(fit, dropped);
        if (growth.CountIsFree)
        {
            yield return Refiner.Settle(rest, Refiner.Roughly);
        }

        List<Fit> starts = [];
        foreach (Fit start in Rivals(rest, breadth).Select(rival => growth.Try(rest, rival)).OfType<Fit>())
        {
            if (!starts.Exists(known => Math.Abs(known.Cost - start.Cost) < 0.2
                && problem.Data.BeamwidthsApart(known.Paths[^1].Source, start.Paths[^1].Source) < 1))
            {
                starts.Add(start);
                yield return growth.Completed(start, most: fit.Paths.Length + 2);
            }
        }
    }

    /// <summary>A knot may be one path with a shape, which growth took for several.</summary>
    private IEnumerable<Fit> Merged(Fit fit, int[] knot)
    {
        Fit rest = Without(fit, knot);
        Fit? merged = growth.CountIsFree && Rivals(rest, Narrow) is [var best, ..] ? growth.Try(rest, best) : null;
        for (int round = 0; round < 4 && merged is not null; round++)
        {
            yield return merged;
            merged = growth.Shaping.Shaped(merged, decisive: false);
        }
    }

    /// <summary>Shaking the runners-up as well lets the search go uphill for a while.</summary>
    private IEnumerable<Fit> Shaken(Fit fit, List<int[]> knots, int shakes)
    {
        for (int shake = 0; shake < shakes && knots.Count > 0; shake++)
        {
            Fit from = shake % 3 == 0 ? fit : Best[shake % Best.Count];
            List<int[]> own = from == fit ? knots : Suspects.Knots(from);
            yield return own.Count > 0 ? shaker.Shake(from, own) : shaker.Shake(fit, knots);
        }
    }

    private List<Candidate> Rivals(Fit rest, Breadth breadth)
    {
        List<Candidate> found = search.Find(rest, Effort.Thorough);
        return [.. found.Take(breadth.Count).Where(candidate => candidate.Energy >= breadth.Share * found[0].Energy)];
    }

    /// <summary>How many starts to try, among those that explain a share of what the best one does.</summary>
    private sealed record Breadth(int Count, double Share);
}
