namespace ElaaLab.Studies.Scoring;

/// <summary>Pairs reported paths with true ones, the closest pair first.</summary>
internal static class PathMatching
{
    /// <summary>For each true path, the reported one that stands for it, or null if none is left.</summary>
    public static PathEstimate?[] Match(IReadOnlyList<PathTruth> truth, IReadOnlyList<PathEstimate> found, ArrayGeometry array)
    {
        var matches = new PathEstimate?[truth.Count];
        var taken = new bool[found.Count];
        var pairs = from t in Enumerable.Range(0, truth.Count)
                    from f in Enumerable.Range(0, found.Count)
                    orderby Gap(truth[t], found[f], array)
                    select (t, f);
        foreach (var (t, f) in pairs.Where(pair => matches[pair.t] is null && !taken[pair.f]))
        {
            (matches[t], taken[f]) = (found[f], true);
        }

        return matches;
    }

    /// <summary>How far the wavefronts differ in direction at the array's centre, and by their curvatures towards its ends.</summary>
    private static double Gap(PathTruth truth, PathEstimate found, ArrayGeometry array)
    {
        Point3 way = truth.Position - array.Centre;
        double turn = found.Direction.DistanceTo(way.Unit());
        return turn + (Math.Abs((1 / way.Length) - (1 / found.Range ?? 0)) * array.Aperture / 4);
    }
}
