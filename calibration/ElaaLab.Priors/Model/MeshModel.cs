using ElaaLab.Estimation;

namespace ElaaLab.Priors;

/// <summary>
/// The Ising distribution on a grid, whose partition function is out of reach. Its likelihood is the pseudo-likelihood: the product
/// of each element's likelihood given its neighbours.
/// </summary>
internal sealed class MeshModel(NeighbourGraph graph, IsingCouplings couplings) : IIsingModel
{
    private const int GibbsSweeps = 30;

    private readonly List<(int Edge, int Other)>[] links = LinksOf(graph);

    public double LogLikelihood(ReadOnlySpan<Evidence> evidence, ReadOnlySpan<bool> drawn, Score score)
    {
        Array.Clear(score.Beta);
        double sum = 0;
        for (int n = 0; n < evidence.Length; n++)
        {
            double odds = OddsOfBlocked(n, drawn), total = (odds * evidence[n].Blocked) + evidence[n].Visible;
            sum += Math.Log(total / (odds + 1));
            score.Visibility[n] = evidence[n].Visible / total;
            score.Gamma[n] = 2 * ((1 / (odds + 1)) - score.Visibility[n]);
            foreach (var (edge, other) in links[n])
            {
                score.Beta[edge] += drawn[other] ? score.Gamma[n] : -score.Gamma[n];
            }
        }

        return sum;
    }

    public bool[] Draw(ReadOnlySpan<Evidence> evidence, ReadOnlySpan<bool> start, Random random)
    {
        bool[] states = [.. start];
        for (int sweep = 0; sweep < GibbsSweeps; sweep++)
        {
            for (int n = 0; n < states.Length; n++)
            {
                var (blocked, visible) = evidence[n];
                states[n] = blocked == 0 || random.NextDouble() * ((OddsOfBlocked(n, states) * blocked) + visible) < visible;
            }
        }

        return states;
    }

    private static List<(int Edge, int Other)>[] LinksOf(NeighbourGraph graph)
    {
        List<(int, int)>[] links = [.. graph.Order.Select(_ => new List<(int, int)>())];
        foreach (var (edge, (first, second)) in graph.Edges.Index())
        {
            links[first].Add((edge, second));
            links[second].Add((edge, first));
        }

        return links;
    }

    private double OddsOfBlocked(int element, ReadOnlySpan<bool> states)
    {
        double energy = couplings.GammaAt(element);
        foreach (var (edge, other) in links[element])
        {
            energy += states[other] ? couplings.BetaAt(edge) : -couplings.BetaAt(edge);
        }

        return Math.Exp(2 * energy);
    }
}
