namespace ElaaLab;

/// <summary>The pairs of neighbouring elements, found from positions alone. These are the edges of the Ising prior.</summary>
public sealed class NeighbourGraph
{
    /// <summary>Elements are on a line if none strays from it by more than this share of its length.</summary>
    private const double Straightness = 1e-3;

    /// <summary>A gap of more than this many typical spacings separates two parts of a curved or planar array.</summary>
    private const double WidestGap = 8;

    private NeighbourGraph(Point3[] positions, ArrayTopology topology, int[] order, (int, int)[] edges)
    {
        Topology = topology;
        Order = order;
        Edges = edges;
        Spacing = Median(Edges.Select(e => positions[e.First].DistanceTo(positions[e.Second])));
    }

    /// <summary>Whether the elements form a chain, a ring or a mesh.</summary>
    public ArrayTopology Topology { get; }

    /// <summary>Element indices in the order of a walk along the chain or ring; for a mesh, in element order.</summary>
    public IReadOnlyList<int> Order { get; }

    /// <summary>Each pair of neighbours once. On a chain or ring, edge i follows the i-th element of <see cref="Order"/>.</summary>
    public IReadOnlyList<(int First, int Second)> Edges { get; }

    /// <summary>The median distance between neighbours in metres, or 0 for a single element.</summary>
    public double Spacing { get; }

    internal static NeighbourGraph Of(Point3[] positions)
    {
        if (OrderAlongLine(positions) is { } line)
        {
            return Walked(positions, line, ArrayTopology.Chain);
        }

        var tree = new KdTree(positions);
        double limit = WidestGap * Median(Enumerable.Range(0, positions.Length).Select(tree.NearestDistance));
        List<int>[] near =
            [.. Enumerable.Range(0, positions.Length).Select(n => UnshadowedNeighbours(positions, n, tree.Within(n, limit)))];
        int[][] joined = [.. near.Select((list, n) => list.Where(m => near[m].Contains(n)).Order().ToArray())];

        if (joined.All(list => list.Length is 1 or 2) && Walk(joined) is var walk && walk.Length == positions.Length)
        {
            return Walked(positions, walk, joined[walk[0]].Length == 2 ? ArrayTopology.Ring : ArrayTopology.Chain);
        }

        (int, int)[] edges = [.. joined.SelectMany((list, n) => list.Where(m => m > n).Select(m => (n, m)))];
        return new(positions, ArrayTopology.Mesh, [.. Enumerable.Range(0, positions.Length)], edges);
    }

    private static NeighbourGraph Walked(Point3[] positions, int[] order, ArrayTopology topology)
    {
        int edges = topology == ArrayTopology.Ring ? order.Length : order.Length - 1;
        return new(positions, topology, order, [.. Enumerable.Range(0, edges).Select(i => (order[i], order[(i + 1) % order.Length]))]);
    }

    private static int[]? OrderAlongLine(Point3[] positions)
    {
        Point3 end = positions.MaxBy(positions[0].DistanceTo);
        Point3 axis = end - positions.MaxBy(end.DistanceTo);
        return positions.All(p => (p - end).Cross(axis).Length <= Straightness * axis.Dot(axis))
            ? [.. Enumerable.Range(0, positions.Length).OrderBy(n => positions[n].Dot(axis))]
            : null;
    }

    /// <summary>Takes the nearest element, drops all that lie behind it, and repeats. On a grid this leaves the four sides.</summary>
    private static List<int> UnshadowedNeighbours(Point3[] positions, int element, List<int> rest)
    {
        double Squared(int a, int b) => (positions[a] - positions[b]).Dot(positions[a] - positions[b]);

        List<int> found = [];
        rest.Sort();
        while (rest.Count > 0)
        {
            int nearest = rest.MinBy(m => Squared(element, m));
            found.Add(nearest);
            rest.RemoveAll(m => m == nearest || Squared(nearest, m) < 0.999999 * Squared(element, m));
        }

        return found;
    }

    private static int[] Walk(int[][] joined)
    {
        List<int> walk = [];
        var seen = new bool[joined.Length];
        int start = Math.Max(0, Array.FindIndex(joined, list => list.Length == 1));
        for (int at = start; at >= 0; at = joined[at].FirstOrDefault(m => !seen[m], -1))
        {
            seen[at] = true;
            walk.Add(at);
        }

        return [.. walk];
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length == 0 ? 0 : sorted[sorted.Length / 2];
    }
}
