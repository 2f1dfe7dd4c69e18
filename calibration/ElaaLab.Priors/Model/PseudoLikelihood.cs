namespace ElaaLab.Priors.Model;

/// <summary>On a grid the partition function is out of reach, so this multiplies each element's likelihood given its neighbours.</summary>
internal sealed class PseudoLikelihood(NeighbourGraph graph, IsingCouplings couplings) : PatternLikelihood(graph)
{
    private readonly (int First, int Second)[] edges = [.. graph.Edges];

    public override double LogLikelihood(ReadOnlySpan<double> evidence, ReadOnlySpan<bool> drawn)
    {
        var pull = new double[evidence.Length];
        for (int e = 0; e < edges.Length; e++)
        {
            pull[edges[e].First] += Signed(couplings.BetaAt(e), drawn[edges[e].Second]);
            pull[edges[e].Second] += Signed(couplings.BetaAt(e), drawn[edges[e].First]);
        }

        double sum = 0;
        for (int n = 0; n < evidence.Length; n++)
        {
            double oddsOfBlocked = Math.Exp(2 * (couplings.GammaAt(n) + pull[n])), visible = Math.Min(1, evidence[n]);
            double total = (oddsOfBlocked / Math.Max(1, evidence[n])) + visible;
            sum += Math.Log(total / (oddsOfBlocked + 1));
            Visibility[n] = visible / total;
            Gamma[n] = 2 * ((1 / (oddsOfBlocked + 1)) - Visibility[n]);
        }

        for (int e = 0; e < edges.Length; e++)
        {
            (int first, int second) = edges[e];
            Beta[e] = Signed(Gamma[first], drawn[second]) + Signed(Gamma[second], drawn[first]);
        }

        return sum;
    }

    private static double Signed(double value, bool visible) => visible ? value : -value;
}
