namespace ElaaLab.Estimation.Joint;

/// <summary>
/// Undoes the mistakes of finding paths one at a time. A path that is much shadowed can settle on a rival peak, or join
/// one half of the array to another path's other half. So doubtful paths are dropped and found again, singly and in pairs.
/// </summary>
internal sealed class Revision(Problem problem, PathSearch search, Growth growth, bool countIsFree)
{
    /// <summary>A path is in doubt when more than this share of the array is blocked.</summary>
    private const double MuchShadow = 0.12;

    /// <summary>A candidate is a rival if it explains this share of what the best one does.</summary>
    private const double Comparable = 0.6;

    private const int MostRivals = 3;
    private const int MostPairs = 6;

    /// <summary>Every fit that was tried with a path found afresh, for judging how ambiguous the best one is.</summary>
    public List<Fit> Tried { get; } = [];

    /// <summary>The fit after one pass over its doubtful paths; the same object if nothing better was found.</summary>
    public Fit Revise(Fit fit)
    {
        // A path that is found again moves to the end, so going backwards visits each once.
        for (int l = fit.Paths.Length - 1; l >= 0; l--)
        {
            fit = IsDoubtful(fit, l) ? Refound(fit, l) : fit;
        }

        for (int pair = 0; pair < MostPairs && DoubtfulPairs(fit) is var pairs && pair < pairs.Count; pair++)
        {
            fit = Refound(fit, pairs[pair].First, pairs[pair].Second);
        }

        return fit;
    }

    private static bool IsCrowded(Fit fit, int index) =>
        Enumerable.Range(0, fit.Paths.Length).Any(other => other != index && ShadowInference.AreEntangled(fit, index, other));

    private static Fit Keep(Fit incumbent, Fit? trial) => trial?.Cost < incumbent.Cost - Refiner.Roughly ? trial : incumbent;

    private bool IsDoubtful(Fit fit, int index) => IsTroubled(fit, index) || MayBeAliased(fit.Paths[index].Source)
        || fit.Paths[index].MeanPower(fit.Data) * fit.Data.Size < 3 * problem.PathCost * fit.Noise / fit.Data.MeanLooks;

    private bool IsTroubled(Fit fit, int index) =>
        fit.IsRough(index) || !fit.Paths[index].Wave.IsPlain || fit.Paths[index].Shadow.BlockedShare(problem.Data) > MuchShadow;

    /// <summary>Whether the elements are far enough apart for a grating lobe of this direction to be a direction too.</summary>
    private bool MayBeAliased(Source source)
    {
        ArrayFrame frame = problem.Data.Frame;
        double sine = frame.Axes[..frame.Angles].Max(axis => Math.Abs(axis.Dot(source.Direction)));
        return (1.02 + sine) * problem.Neighbours.Spacing * problem.Data.Elements / problem.Data.Measured.Length > problem.Data.Band.Wavelength;
    }

    /// <summary>Pairs that can be mistaken for each other, nearest in direction first.</summary>
    private List<(int First, int Second)> DoubtfulPairs(Fit fit)
    {
        List<(int First, int Second)> pairs = [];
        for (int second = 1; second < fit.Paths.Length; second++)
        {
            for (int first = 0; first < second; first++)
            {
                if ((IsTroubled(fit, first) || IsTroubled(fit, second)) && ShadowInference.AreEntangled(fit, first, second))
                {
                    pairs.Add((first, second));
                }
            }
        }

        return pairs.Count < 2 ? pairs : [.. pairs.OrderBy(pair => fit.Paths[pair.First].Source.Direction.DistanceTo(fit.Paths[pair.Second].Source.Direction))];
    }

    private Fit Refound(Fit fit, int index)
    {
        bool crowded = IsCrowded(fit, index);
        Fit rest = crowded ? Refiner.Settle(fit.Without(index), Refiner.Roughly, rounds: 4) : fit.Without(index);
        if (countIsFree && (rest.Cost < fit.Cost || Kinship.IsFringe(fit, index)))
        {
            return rest;
        }

        List<Candidate> rivals = Rivals(rest, MostRivals);
        if (!crowded)
        {
            var incumbent = new Candidate(problem, search.Profiles, fit.Paths[index].Source);
            rivals.RemoveAll(rival => rival.Resembles(incumbent) || rival.Energy < Comparable * incumbent.Energy);
        }

        return rivals.Aggregate(fit, (best, rival) => Keep(best, Noted(growth.Try(rest, rival))));
    }

    private Fit Refound(Fit fit, int first, int second)
    {
        Fit rest = Refiner.Settle(fit.Without(second).Without(first), Refiner.Roughly, rounds: 4);
        foreach (Fit one in Rivals(rest, MostRivals).Select(rival => growth.Try(rest, rival)).OfType<Fit>())
        {
            fit = countIsFree ? Keep(fit, one) : fit;
            fit = Rivals(one, 2).Aggregate(fit, (best, rival) => Keep(best, Noted(growth.Try(one, rival))));
        }

        return fit;
    }

    private List<Candidate> Rivals(Fit rest, int count)
    {
        List<Candidate> found = search.Find(rest, Effort.Thorough);
        return [.. found.Take(count).Where(candidate => candidate.Energy >= Comparable * found[0].Energy)];
    }

    private Fit? Noted(Fit? trial)
    {
        if (trial is not null)
        {
            Tried.RemoveAll(earlier => earlier.Cost > trial.Cost + Outcome.Plausible);
            Tried.Add(trial);
        }

        return trial;
    }
}
