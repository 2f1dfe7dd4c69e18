namespace ElaaLab.Estimation.Joint;

/// <summary>
/// Undoes the mistakes of finding paths one at a time. A path that is much shadowed can settle on a rival peak, or join
/// one half of the array to another path's other half. So doubtful paths are dropped, singly and with their neighbours
/// in direction, and the fit is grown again from each rival start.
/// </summary>
internal sealed class Revision(Problem problem, PathSearch search, Growth growth, bool countIsFree)
{
    /// <summary>A path is in doubt when more than this share of the array is blocked.</summary>
    private const double MuchShadow = 0.12;

    /// <summary>Paths within this many beamwidths of each other are not resolved by the parts of the array that see both.</summary>
    private const double Close = 8;

    private const int MostShakes = 150;

    private static readonly Breadth Narrow = new(3, 0.6), Wide = new(8, 0.3);

    private static readonly double[] Loosenings = [0.03, 0.15];

    private readonly Shaker shaker = new(problem, countIsFree);
    private double? deadline;

    /// <summary>The best of the fits that were tried, for judging how ambiguous the winner is.</summary>
    public List<Fit> Tried { get; } = [];

    /// <summary>The first better fit that dropping doubtful paths leads to, or null.</summary>
    public Fit? Revise(Fit fit)
    {
        deadline ??= problem.Workers.Spent + problem.Patience;
        return Attempts(fit).TakeWhile(_ => problem.Workers.Spent < deadline)
            .FirstOrDefault(trial => Note(trial).Cost < fit.Cost - Refiner.Roughly && growth.Fringe(trial) is null);
    }

    private static bool IsCrowded(Fit fit, int index) =>
        Enumerable.Range(0, fit.Paths.Length).Any(other => other != index && ShadowInference.AreEntangled(fit, index, other));

    private IEnumerable<Fit> Attempts(Fit fit)
    {
        int[] doubtful = [.. Enumerable.Range(0, fit.Paths.Length).Reverse().Where(l => IsDoubtful(fit, l))];
        if (doubtful.Length == 0)
        {
            return [];
        }

        return Loosenings.Select(roughness => Refiner.Settle(fit.Loosened(roughness), Refiner.Roughly))
            .Concat(doubtful.SelectMany(l => IsCrowded(fit, l) ? Regrown(fit, [l], Narrow) : Replaced(fit, l)))
            .Concat(Knots(fit, doubtful).SelectMany(knot => Regrown(fit, knot, Wide)))
            .Concat(Shaken(fit, Knots(fit, doubtful)));
    }

    private bool IsDoubtful(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        bool faint = path.MeanPower(fit.Data) * fit.Data.Size * fit.Data.MeanLooks < 3 * problem.PathCost * fit.Noise;
        return faint || fit.IsDistorted(index) || path.Shadow.BlockedShare(fit.Data) > MuchShadow || MayBeAliased(path.Source);
    }

    /// <summary>Whether a path shows the marks of a wrong minimum. A ripple too weak to hide a comparable path is not one.</summary>
    private bool IsUntidy(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        bool strays = IsCrowded(fit, index) ? fit.IsDistorted(index) : path.Roughness > 0.01 * path.Gain.Power() || !path.Wave.Taper.IsUniform;
        return strays || path.Shadow.IsRagged || path.Source.Curvature < 0 || fit.Leakage > 1.5 * problem.ExpectedLeakage;
    }

    /// <summary>Whether the elements are far enough apart for a grating lobe of this direction to be a direction too.</summary>
    private bool MayBeAliased(Source source)
    {
        Observation data = problem.Data;
        double sine = data.Frame.Axes[..data.Frame.Angles].Max(axis => Math.Abs(axis.Dot(source.Direction)));
        return (1.02 + sine) * problem.Neighbours.Spacing * data.Elements / data.Measured.Length > data.Band.Wavelength;
    }

    /// <summary>Sets of paths that may have been mixed up: those close to a doubtful one, or a lone one that may stand for two.</summary>
    private List<int[]> Knots(Fit fit, int[] doubtful)
    {
        bool AreClose(int a, int b) =>
            ShadowInference.AreEntangled(fit, a, b) && fit.Data.BeamwidthsApart(fit.Paths[a].Source, fit.Paths[b].Source) < Close;

        List<int[]> knots = [];
        void Add(params int[] knot) => knots.AddRange(knots.Exists(knot.SequenceEqual) ? [] : [knot]);
        foreach (int l in doubtful)
        {
            int[] close = [.. Enumerable.Range(0, fit.Paths.Length).Where(other => other == l || AreClose(l, other))];
            if (close.Length > 1 || IsUntidy(fit, l))
            {
                Add(close);
            }

            foreach (int other in close.Where(other => other != l && close.Length > 2))
            {
                Add(Math.Min(l, other), Math.Max(l, other));
            }
        }

        return knots;
    }

    /// <summary>Rivals for a path that arrives on its own, and so can be taken out without disturbing the others.</summary>
    private IEnumerable<Fit> Replaced(Fit fit, int index)
    {
        Fit rest = fit.Without(index);
        if (countIsFree)
        {
            yield return rest;
        }

        List<Candidate> rivals = Rivals(rest, Narrow);
        var incumbent = new Candidate(problem, search.Profiles, fit.Paths[index].Source);
        foreach (Candidate rival in rivals.Where(rival => !rival.Resembles(incumbent) && rival.Energy >= Narrow.Share * incumbent.Energy))
        {
            if (growth.Try(rest, rival) is { } trial)
            {
                yield return trial;
            }
        }
    }

    /// <summary>A rival start may be the worse path and still lead to the better fit, so each is grown to the end.</summary>
    private IEnumerable<Fit> Regrown(Fit fit, int[] dropped, Breadth breadth)
    {
        Fit rest = fit.With([.. fit.Paths.Where((_, l) => !dropped.Contains(l))]);
        rest = Refiner.Settle(rest.Loosened(0.2), Refiner.Roughly, rounds: 3);
        if (countIsFree)
        {
            yield return Refiner.Settle(rest, Refiner.Roughly);
        }

        List<double> reached = [];
        foreach (Fit start in Rivals(rest, breadth).Select(rival => growth.Try(rest, rival)).OfType<Fit>())
        {
            if (!reached.Exists(cost => Math.Abs(cost - start.Cost) < 0.2))
            {
                reached.Add(start.Cost);
                yield return growth.Completed(start, most: fit.Paths.Length + 2);
            }
        }
    }

    /// <summary>Close paths with tidy shadows are most likely right, and get few shakes.</summary>
    private IEnumerable<Fit> Shaken(Fit fit, List<int[]> knots)
    {
        List<int[]> untidy = knots.FindAll(knot => knot.Any(l => IsUntidy(fit, l)));
        for (int shake = 0; shake < MostShakes; shake++)
        {
            foreach (int[] knot in shake < MostShakes / 5 ? knots : untidy)
            {
                yield return shaker.Shake(fit, knot);
            }
        }
    }

    private List<Candidate> Rivals(Fit rest, Breadth breadth)
    {
        List<Candidate> found = search.Find(rest, Effort.Thorough);
        return [.. found.Take(breadth.Count).Where(candidate => candidate.Energy >= breadth.Share * found[0].Energy)];
    }

    private Fit Note(Fit trial)
    {
        Tried.Add(trial);
        double best = Tried.Min(tried => tried.Cost);
        Tried.RemoveAll(tried => tried.Cost > best + Outcome.Plausible);
        return trial;
    }

    /// <summary>How many starts to try, among those that explain a share of what the best one does.</summary>
    private sealed record Breadth(int Count, double Share);
}
