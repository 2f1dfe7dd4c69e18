namespace ElaaLab.Blockage;

/// <summary>
/// The most probable visibility pattern on any graph whose walls cost something. Elements that prefer to be visible are
/// sources, the others sinks, and walls are pipes; once no more can flow, whatever can still reach a sink is blocked.
/// </summary>
internal sealed class MinimumCut
{
    private const int Unreached = int.MaxValue;

    private readonly double[] surplus;
    private readonly List<int>[] arcsFrom;
    private readonly int[] head;
    private readonly double[] room;
    private readonly int[] distance;

    private MinimumCut((int First, int Second)[] edges, double[] wallCost, double[] preference)
    {
        surplus = [.. preference];
        distance = new int[preference.Length];
        arcsFrom = [.. preference.Select(_ => new List<int>())];

        // Arcs 2e and 2e + 1 are the two directions of edge e.
        head = [.. edges.SelectMany(edge => new[] { edge.Second, edge.First })];
        room = [.. wallCost.SelectMany(cost => new[] { cost, cost })];
        for (int arc = 0; arc < head.Length; arc++)
        {
            arcsFrom[head[arc ^ 1]].Add(arc);
        }
    }

    /// <summary>Maximises the preferences of the visible elements, less the cost of each wall between unlike neighbours.</summary>
    public static bool[] Best((int First, int Second)[] edges, double[] wallCost, double[] preference)
    {
        var network = new MinimumCut(edges, wallCost, preference);
        while (network.PushTowardsSinks(network.MeasureDistances()))
        {
            // Each round fills a pipe or a sink, or moves the surplus into one.
        }

        return Array.ConvertAll(network.distance, steps => steps == Unreached);
    }

    /// <summary>Lists the elements that can reach a sink, nearest first.</summary>
    private List<int> MeasureDistances()
    {
        List<int> reached = [.. Enumerable.Range(0, surplus.Length).Where(n => surplus[n] < 0)];
        Array.Fill(distance, Unreached);
        reached.ForEach(n => distance[n] = 0);
        for (int i = 0; i < reached.Count; i++)
        {
            foreach (int arc in arcsFrom[reached[i]])
            {
                if (room[arc ^ 1] > 0 && distance[head[arc]] == Unreached)
                {
                    distance[head[arc]] = distance[reached[i]] + 1;
                    reached.Add(head[arc]);
                }
            }
        }

        return reached;
    }

    private bool PushTowardsSinks(List<int> nearestFirst)
    {
        bool moved = false;
        foreach (int n in Enumerable.Reverse(nearestFirst))
        {
            foreach (int arc in arcsFrom[n])
            {
                double flow = Math.Min(surplus[n], room[arc]);
                if (flow > 0 && distance[head[arc]] == distance[n] - 1)
                {
                    surplus[n] -= flow;
                    surplus[head[arc]] += flow;
                    room[arc] -= flow;
                    room[arc ^ 1] += flow;
                    moved = true;
                }
            }
        }

        return moved;
    }
}
