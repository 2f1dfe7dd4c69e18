namespace ElaaLab.Blockage;

/// <summary>Passes beliefs between neighbouring elements, as odds of being visible. On a chain that is exact.</summary>
/// <param name="graph">Who is next to whom.</param>
/// <param name="wall">For each edge, how likely its two elements are to differ, relative to agreeing.</param>
internal sealed class SumProduct(NeighbourGraph graph, double[] wall)
{
    private const int MaxSweeps = 30;
    private const double Settled = 1e-3;

    private readonly int[] order = [.. graph.Order];
    private readonly (int First, int Second)[] edges = [.. graph.Edges];

    /// <summary>
    /// Multiplies each element's <paramref name="odds"/> by what its neighbours tell it, given everyone's <paramref name="local"/> odds.
    /// </summary>
    public void MultiplyIncoming(double[] local, Span<double> odds)
    {
        if (graph.Topology == ArrayTopology.Chain)
        {
            AlongChain(local, odds);
        }
        else
        {
            OverMesh(local, odds);
        }
    }

    private static double Across(double belief, double wall) => (belief + wall) / ((belief * wall) + 1);

    /// <summary>Forward-backward. The two passes share a loop, so that each runs while the other waits for its division.</summary>
    private void AlongChain(double[] local, Span<double> odds)
    {
        double forward = 1, backward = 1;
        for (int i = 0, j = order.Length - 1; j > 0; i++, j--)
        {
            forward = Across(forward * local[order[i]], wall[i]);
            backward = Across(backward * local[order[j]], wall[j - 1]);
            odds[order[i + 1]] *= forward;
            odds[order[j - 1]] *= backward;
        }
    }

    /// <summary>Loopy belief propagation, sweeping the edges in alternate directions.</summary>
    private void OverMesh(double[] local, Span<double> odds)
    {
        double[] belief = [.. local], toFirst = new double[edges.Length], toSecond = new double[edges.Length];
        Array.Fill(toFirst, 1);
        Array.Fill(toSecond, 1);
        double change = 1;
        for (int sweep = 0; sweep < MaxSweeps && change > Settled; sweep++)
        {
            change = 0;
            for (int i = 0; i < edges.Length; i++)
            {
                int e = sweep % 2 == 0 ? i : edges.Length - 1 - i;
                (int a, int b) = edges[e];
                double fromFirst = belief[a] / toFirst[e], fromSecond = belief[b] / toSecond[e];
                double forward = Across(fromFirst, wall[e]), backward = Across(fromSecond, wall[e]);
                change = Math.Max(change, Math.Abs((forward / toSecond[e]) - 1) + Math.Abs((backward / toFirst[e]) - 1));
                (toSecond[e], toFirst[e], belief[a], belief[b]) = (forward, backward, fromFirst * backward, fromSecond * forward);
            }
        }

        for (int n = 0; n < local.Length; n++)
        {
            odds[n] *= belief[n] / local[n];
        }
    }
}
