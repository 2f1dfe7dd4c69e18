namespace ElaaLab.Blockage;

/// <summary>Draws an Ising pattern on any graph, by drawing each element in turn given its neighbours.</summary>
internal sealed class GibbsSampler(NeighbourGraph graph, double[] differOdds, double[] priorOdds)
{
    private const int SweepsFromLikelyStart = 30, SweepsFromRandomStart = 400;

    private readonly (int Other, double DifferOdds)[][] links = LinksOf(graph, differOdds);

    public bool[] Draw(ReadOnlySpan<double> evidence, Func<double> uniform, ReadOnlySpan<bool> start)
    {
        bool[] states = start.IsEmpty ? Array.ConvertAll(links, _ => uniform() < 0.5) : [.. start];
        for (int step = 0; step < (start.IsEmpty ? SweepsFromRandomStart : SweepsFromLikelyStart) * states.Length; step++)
        {
            int n = step % states.Length;
            double blocked = 1, visible = priorOdds[n] * evidence[n];
            foreach ((int other, double differ) in links[n])
            {
                (blocked, visible) = states[other] ? (blocked * differ, visible) : (blocked, visible * differ);
            }

            states[n] = double.IsInfinity(visible) || uniform() * (blocked + visible) < visible;
        }

        return states;
    }

    private static (int, double)[][] LinksOf(NeighbourGraph graph, double[] differOdds)
    {
        var links = graph.Edges.SelectMany((edge, e) => new[] { (edge.First, edge.Second, e), (edge.Second, edge.First, e) })
            .ToLookup(link => link.Item1, link => (link.Item2, differOdds[link.e]));
        return [.. Enumerable.Range(0, graph.Order.Count).Select(n => links[n].ToArray())];
    }
}
