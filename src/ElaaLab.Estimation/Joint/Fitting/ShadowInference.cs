using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Finds where each path is blocked. Paths that an element cannot tell apart by delay are decided together, a few at a
/// time, so that one path's shadow is not blamed on another; the rest are decided one by one.
/// </summary>
internal static class ShadowInference
{
    /// <summary>The squared correlation of two signatures above which their paths are decided together.</summary>
    private const double Entangled = 0.1;

    /// <summary>The most pairs to decide again because the groups had parted them.</summary>
    private const int MostParted = 3;

    public static Fit Update(Fit fit)
    {
        List<int[]> pairs = CrossingPairs(fit);
        int[][][] clusters = [.. Clusters(fit, pairs).Select(cluster => cluster.Chunk(JointStates.MostPaths).ToArray())];
        for (int turn = 0; clusters.Any(groups => groups.Length > turn); turn++)
        {
            fit = Decide(fit, clusters.Where(groups => groups.Length > turn).Select(groups => groups[turn]));
        }

        pairs.RemoveAll(pair => clusters.Any(groups => groups.Any(group => group.Contains(pair[0]) && group.Contains(pair[1]))));
        return pairs.Take(MostParted).Aggregate(fit, (decided, pair) => Decide(decided, [pair]));
    }

    /// <summary>Whether two paths look alike to the element at the middle or at either end of the array.</summary>
    public static bool AreEntangled(Fit fit, int first, int second)
    {
        int last = fit.Data.BlockCount - 1;
        return LookAlike(fit, first, second, 0) || LookAlike(fit, first, second, last / 2) || LookAlike(fit, first, second, last);
    }

    private static bool LookAlike(Fit fit, int first, int second, int block)
    {
        (Wave a, Wave b, Band band) = (fit.Paths[first].Wave, fit.Paths[second].Wave, fit.Data.Band);
        ComplexLanes overlap = band.OverlapOf(a.Spectrum, b.Spectrum).At(a[block].Delay - b[block].Delay);
        return Vector.GreaterThanAny(overlap.Power, new Lanes(Entangled * band.Count * band.Count));
    }

    /// <summary>The pairs that look alike where their delays are closest. There they can cancel, which looks like two shadows.</summary>
    private static List<int[]> CrossingPairs(Fit fit)
    {
        List<int[]> pairs = [];
        for (int second = 1; second < fit.Paths.Length; second++)
        {
            for (int first = 0; first < second; first++)
            {
                if (LookAlike(fit, first, second, ClosestBlock(fit, fit.Paths[first].Wave, fit.Paths[second].Wave)))
                {
                    pairs.Add([first, second]);
                }
            }
        }

        return pairs;
    }

    private static int ClosestBlock(Fit fit, Wave a, Wave b)
    {
        (int closest, double least) = (0, double.PositiveInfinity);
        for (int block = 0; block < fit.Data.BlockCount; block++)
        {
            double lag = Math.Abs(a[block].Delay[0] - b[block].Delay[0]);
            (closest, least) = lag < least ? (block, lag) : (closest, least);
        }

        return closest;
    }

    private static List<List<int>> Clusters(Fit fit, List<int[]> pairs)
    {
        List<List<int>> clusters = [];
        foreach (int path in fit.Indices)
        {
            List<int>? home = clusters.Find(cluster => pairs.Exists(pair => pair[1] == path && cluster.Contains(pair[0])));
            if (home is null)
            {
                clusters.Add(home = []);
            }

            home.Add(path);
        }

        return clusters;
    }

    /// <summary>Decides groups that do not disturb each other, in one pass over the array.</summary>
    private static Fit Decide(Fit fit, IEnumerable<int[]> members)
    {
        // A fitted screen decides its own shadow.
        JointStates[] groups = [.. members.Select(group => Array.FindAll(group, l => fit.Paths[l].Shadow.Screen is null))
            .Where(group => group.Length > 0).Select(group => new JointStates(fit, group))];
        fit.Problem.Workers.For(fit.Data.BlockCount, ElementSystem.Cost(fit.Paths.Length, withSlopes: false), (first, end) =>
        {
            var system = new ElementSystem(fit, withSlopes: false);
            var flips = new FlipTree();
            for (int block = first; block < end; block++)
            {
                system.Load(block);
                foreach (JointStates group in groups)
                {
                    group.Tabulate(system, flips, block);
                }
            }
        });

        FittedPath[] paths = [.. fit.Paths];
        foreach (JointStates group in groups)
        {
            group.Decide(paths);
        }

        return fit.With(paths);
    }
}
