namespace ElaaLab.Priors;

/// <summary>
/// The stretches of blocked and of visible elements in a set of patterns: along a line, around a ring, or along a grid's rows.
/// </summary>
public sealed class RunLengths
{
    /// <summary>How many elements are drawn from the model: enough for about 1 % on a line. Draws on a grid cost more.</summary>
    private const int ChainElements = 1_000_000, MeshElements = 100_000;

    private readonly List<int> shadows = [], clearings = [];
    private long elements, blocked, blockedEnds, boundaries;

    private RunLengths(IEnumerable<(NeighbourGraph Graph, bool[] Visible)> patterns)
    {
        foreach (var (graph, visible) in patterns)
        {
            Add(graph, visible);
        }
    }

    /// <summary>The number of elements in each shadow, as far as the array shows it.</summary>
    public IReadOnlyList<int> Shadows => shadows;

    /// <summary>The same for the stretches between shadows.</summary>
    public IReadOnlyList<int> Clearings => clearings;

    /// <summary>The share of the elements that is blocked.</summary>
    public double BlockedShare => (double)blocked / elements;

    /// <summary>
    /// The mean number of elements across a shadow, or null if none has a boundary. It is the inverse of the chance that a blocked
    /// element's neighbour is visible, so shadows that run off the array do not shorten it.
    /// </summary>
    public double? ShadowLength => boundaries == 0 ? null : (double)blockedEnds / boundaries;

    internal static RunLengths Measured(IEnumerable<Pattern> patterns, IsingPrior prior, Random random) =>
        new(patterns.Select(pattern => (pattern.Graph, pattern.Redrawn(prior, random).Visible)));

    internal static RunLengths Modelled(IReadOnlyList<Pattern> patterns, IsingPrior prior, Random random)
    {
        int wanted = patterns[0].Graph.Topology == ArrayTopology.Mesh ? MeshElements : ChainElements;
        int draws = 1 + (int)(wanted / patterns.Sum(pattern => (long)pattern.Visible.Length));
        return new(patterns.SelectMany(pattern =>
        {
            IsingModel model = pattern.CouplingsIn(prior).On(pattern.Graph);
            double[] none = [.. pattern.Visible.Select(_ => 1.0)];
            bool[] states = pattern.Visible;
            return Enumerable.Range(0, draws).Select(_ => (pattern.Graph, states = model.Draw(none, random.NextDouble, states)));
        }));
    }

    /// <summary>The elements of each row in turn. A ring is opened at a boundary, so that no run is cut.</summary>
    private static IEnumerable<(int Element, bool StartsRow)> Walk(NeighbourGraph graph, bool[] visible)
    {
        IReadOnlyList<int> order = graph.Order;
        HashSet<(int, int)>? edges = graph.Topology == ArrayTopology.Mesh ? [.. graph.Edges] : null;
        int start = graph.Topology == ArrayTopology.Ring
            ? Enumerable.Range(0, order.Count).FirstOrDefault(i => visible[order[i]] != visible[order[0]])
            : 0;
        return order.Select((_, i) => (order[(start + i) % order.Count], i == 0 || edges?.Contains((i - 1, i)) == false));
    }

    private void Add(NeighbourGraph graph, bool[] visible)
    {
        elements += visible.Length;
        blocked += visible.Count(state => !state);
        foreach (var (first, second) in graph.Edges)
        {
            blockedEnds += (visible[first] ? 0 : 1) + (visible[second] ? 0 : 1);
            boundaries += visible[first] == visible[second] ? 0 : 1;
        }

        List<int>? current = null;
        foreach (var (element, startsRow) in Walk(graph, visible))
        {
            List<int> runs = visible[element] ? clearings : shadows;
            if (startsRow || runs != current)
            {
                (current = runs).Add(0);
            }

            runs[^1]++;
        }
    }
}
