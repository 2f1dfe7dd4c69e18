namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// The paper's b-step: p(b | y) under the Ising prior. Paths that an element cannot tell apart by delay are decided together, a few
/// at a time, so that one path's shadow is not blamed on another. The rest are decided one by one.
/// </summary>
internal static class ShadowInference
{
    /// <summary>The squared correlation of two signatures above which their paths are decided together.</summary>
    private const double Unresolved = 0.1;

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

    /// <summary>Whether two paths look alike to the elements at the middle or at either end of the array.</summary>
    public static bool OverlapInDelay(Fit fit, int first, int second)
    {
        int last = fit.Data.Elements - 1;
        return OverlapAt(fit, first, second, 0) || OverlapAt(fit, first, second, last / 2) || OverlapAt(fit, first, second, last);
    }

    private static bool OverlapAt(Fit fit, int first, int second, int element)
    {
        (Wave a, Wave b, Band band) = (fit.Paths[first].Wave, fit.Paths[second].Wave, fit.Data.Band);
        return band.OverlapOf(a.Spectrum, b.Spectrum).PowerNear(element, a.Delay, b.Delay) > Unresolved * band.Count * band.Count;
    }

    /// <summary>The pairs that look alike where their delays are closest. There they can cancel, which looks like two shadows.</summary>
    private static List<int[]> CrossingPairs(Fit fit)
    {
        List<int[]> pairs = [];
        for (int second = 1; second < fit.Paths.Length; second++)
        {
            for (int first = 0; first < second; first++)
            {
                if (OverlapAt(fit, first, second, WhereClosest(fit.Paths[first].Wave.Delay.Values, fit.Paths[second].Wave.Delay.Values)))
                {
                    pairs.Add([first, second]);
                }
            }
        }

        return pairs;
    }

    private static int WhereClosest(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        // Delays change slowly along the array, so every fourth element will do.
        (int closest, double least) = (0, double.PositiveInfinity);
        for (int n = 0; n < a.Length; n += 4)
        {
            double lag = Math.Abs(a[n] - b[n]);
            (closest, least) = lag < least ? (n, lag) : (closest, least);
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

    /// <summary>A fitted blocker decides its own shadow, so its path is left out.</summary>
    private static Fit Decide(Fit fit, IEnumerable<int[]> groups) => fit.With(JointStates.Decide(
        fit,
        groups.Select(group => Array.FindAll(group, l => fit.Paths[l].Shadow.Transmission is null)).Where(group => group.Length > 0)));
}
