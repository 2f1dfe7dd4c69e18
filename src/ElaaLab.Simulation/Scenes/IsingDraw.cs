using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Simulation;

/// <summary>Draws blockage from the paper's Ising prior, whose energy is the sum of beta s s' and gamma s with s = +1 visible.</summary>
internal sealed record IsingDraw
{
    private const int GibbsSweeps = 400;

    [Range(-20.0, 20.0)]
    public required double Beta { get; init; }

    [Range(-20.0, 20.0)]
    public required double Gamma { get; init; }

    /// <summary>Which elements are visible. The draw is exact on a chain or ring, and by Gibbs sampling on a mesh.</summary>
    public bool[] Draw(NeighbourGraph graph, KeyedRandom random) =>
        graph.Topology == ArrayTopology.Mesh ? DrawOnMesh(graph, random) : DrawAlongWalk(graph, random);

    private static bool Pick(double logOdds, KeyedRandom random) => random.Uniform() * (1 + Math.Exp(-logOdds)) < 1;

    private static int Spin(bool visible) => visible ? 1 : -1;

    private static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    private bool[] DrawAlongWalk(NeighbourGraph graph, KeyedRandom random)
    {
        // Fixing the first element opens a ring into a chain, so its two states are weighed first.
        int count = graph.Order.Count;
        double closing = graph.Topology == ArrayTopology.Ring ? Beta : 0;
        var ifVisible = WeightsAhead(count, closing);
        var ifBlocked = WeightsAhead(count, -closing);
        bool state = Pick(ifVisible[0].Visible - ifBlocked[0].Blocked, random);
        var ahead = state ? ifVisible : ifBlocked;

        var visible = new bool[count];
        visible[graph.Order[0]] = state;
        for (int i = 1; i < count; i++)
        {
            visible[graph.Order[i]] = state = Pick(ahead[i].Visible - ahead[i].Blocked - (2 * Beta * Spin(state)), random);
        }

        return visible;
    }

    /// <summary>For each element and state, the log weight of it and all that follow, given a further bias on the last.</summary>
    private (double Visible, double Blocked)[] WeightsAhead(int count, double lastBias)
    {
        var weights = new (double Visible, double Blocked)[count];
        weights[^1] = (-Gamma - lastBias, Gamma + lastBias);
        for (int i = count - 2; i >= 0; i--)
        {
            var (visible, blocked) = weights[i + 1];
            weights[i] = (LogSum(visible - Beta, blocked + Beta) - Gamma, LogSum(visible + Beta, blocked - Beta) + Gamma);
        }

        return weights;
    }

    private bool[] DrawOnMesh(NeighbourGraph graph, KeyedRandom random)
    {
        var lookup = graph.Edges.Concat(graph.Edges.Select(e => (First: e.Second, Second: e.First))).ToLookup(e => e.First, e => e.Second);
        int[][] neighbours = [.. graph.Order.Select(n => lookup[n].ToArray())];
        bool[] visible = [.. graph.Order.Select(_ => random.Uniform() < 0.5)];
        for (int step = 0; step < GibbsSweeps * visible.Length; step++)
        {
            int element = step % visible.Length, pull = 0;
            foreach (int other in neighbours[element])
            {
                pull += Spin(visible[other]);
            }

            visible[element] = Pick(-2 * (Gamma + (Beta * pull)), random);
        }

        return visible;
    }
}
