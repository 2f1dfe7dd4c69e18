namespace ElaaLab.Estimation;

/// <summary>Passes beliefs between neighbouring elements, as odds of being visible.</summary>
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
        switch (graph.Topology)
        {
            case ArrayTopology.Chain:
                AlongChain(local, odds);
                break;
            case ArrayTopology.Ring:
                AroundRing(local, odds);
                break;
            default:
                OverMesh(local, odds);
                break;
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

    /// <summary>Forward-backward with transfer matrices, which remember the state at which the ring was cut.</summary>
    private void AroundRing(double[] local, Span<double> odds)
    {
        var after = new Transfer[order.Length];
        after[^1] = Transfer.Edge(wall[^1]);
        for (int i = order.Length - 2; i >= 0; i--)
        {
            after[i] = Transfer.Edge(wall[i]).Then(local[order[i + 1]], after[i + 1]);
        }

        Transfer before = Transfer.Edge(0);
        for (int i = 0; i < order.Length; i++)
        {
            Transfer loop = after[i].Then(1, before);
            odds[order[i]] *= loop.VisibleToVisible / loop.BlockedToBlocked;
            before = before.Then(local[order[i]], Transfer.Edge(wall[i]));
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

    /// <summary>The weight of all ways from a state at one element to a state at another, up to a common factor.</summary>
    private readonly record struct Transfer(
        double BlockedToBlocked, double BlockedToVisible, double VisibleToBlocked, double VisibleToVisible)
    {
        public static Transfer Edge(double wall) => new(1, wall, wall, 1);

        /// <summary>Goes on through an element with the given odds.</summary>
        public Transfer Then(double odds, Transfer next)
        {
            double bb = (BlockedToBlocked * next.BlockedToBlocked) + (BlockedToVisible * odds * next.VisibleToBlocked);
            double bv = (BlockedToBlocked * next.BlockedToVisible) + (BlockedToVisible * odds * next.VisibleToVisible);
            double vb = (VisibleToBlocked * next.BlockedToBlocked) + (VisibleToVisible * odds * next.VisibleToBlocked);
            double vv = (VisibleToBlocked * next.BlockedToVisible) + (VisibleToVisible * odds * next.VisibleToVisible);
            double scale = 1 / (bb + bv + vb + vv);
            return new(bb * scale, bv * scale, vb * scale, vv * scale);
        }
    }
}
