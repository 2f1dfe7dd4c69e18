using System.Numerics;

namespace ElaaLab.Estimation.Joint;

/// <summary>
/// Finds where each path is blocked. Paths that an element cannot tell apart by delay are decided together, a few at a
/// time, so that one path's shadow is not blamed on another; the rest are decided one by one.
/// </summary>
internal static class ShadowInference
{
    /// <summary>The squared correlation of two signatures above which their paths are decided together.</summary>
    private const double Entangled = 0.1;

    public static Fit Update(Fit fit)
    {
        List<int[]>[] clusters = [.. Clusters(fit).Select(cluster => cluster.Chunk(JointStates.MostPaths).ToList())];
        for (int turn = 0; clusters.Any(groups => groups.Count > turn); turn++)
        {
            fit = Decide(fit, [.. clusters.Where(groups => groups.Count > turn).Select(groups => new JointStates(fit, groups[turn]))]);
        }

        return fit;
    }

    /// <summary>Whether two paths look alike to the element at the middle or at either end of the array.</summary>
    public static bool AreEntangled(Fit fit, int first, int second)
    {
        (Wave a, Wave b, Band band) = (fit.Paths[first].Wave, fit.Paths[second].Wave, fit.Data.Band);
        Overlap overlap = band.OverlapOf(a.Spectrum, b.Spectrum);
        for (int place = 0; place <= 2; place++)
        {
            int block = place * (fit.Data.BlockCount - 1) / 2;
            if (Vector.GreaterThanAny(overlap.At(a[block].Delay - b[block].Delay).Power, new Lanes(Entangled * band.Count * band.Count)))
            {
                return true;
            }
        }

        return false;
    }

    private static List<List<int>> Clusters(Fit fit)
    {
        List<List<int>> clusters = [];
        foreach (int path in fit.Indices.Where(path => fit.Paths[path].Shadow.Screen is null))
        {
            List<int>? home = clusters.Find(cluster => cluster.Exists(other => AreEntangled(fit, path, other)));
            if (home is null)
            {
                clusters.Add(home = []);
            }

            home.Add(path);
        }

        return clusters;
    }

    /// <summary>Decides groups that do not disturb each other, in one pass over the array.</summary>
    private static Fit Decide(Fit fit, JointStates[] groups)
    {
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
