namespace ElaaLab.Estimation.Tests;

public class IsingTests
{
    [Theory]
    [InlineData(ArrayTopology.Chain, 1e-9)]
    [InlineData(ArrayTopology.Ring, 1e-9)]
    [InlineData(ArrayTopology.Mesh, 0.05)]
    public void Inference_agrees_with_trying_every_pattern(ArrayTopology topology, double tolerance) =>
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var random = new Random(seed);
            double[] Draw(int count, double low, double high) =>
                [.. Enumerable.Range(0, count).Select(_ => low + ((high - low) * random.NextDouble()))];

            NeighbourGraph graph = NineElements(topology).Neighbours;
            double[] beta = topology == ArrayTopology.Mesh ? Draw(graph.Edges.Count, -0.5, 0) : Draw(graph.Edges.Count, -2, 1);
            double[] gamma = Draw(9, -0.5, 0.5), evidence = Draw(9, -3, 3);
            double LogWeight(int pattern)
            {
                int Spin(int n) => (2 * ((pattern >> n) & 1)) - 1;
                return Enumerable.Range(0, 9).Sum(n => Spin(n) * ((evidence[n] / 2) - gamma[n]))
                    - graph.Edges.Select((edge, e) => beta[e] * Spin(edge.First) * Spin(edge.Second)).Sum();
            }

            var model = new IsingModel(graph, beta, gamma);
            double[] weights = [.. Enumerable.Range(0, 512).Select(pattern => Math.Exp(LogWeight(pattern)))],
                ratios = [.. evidence.Select(Math.Exp)], marginals = Marginals(model, ratios);

            Assert.Equal(topology, graph.Topology);
            Assert.Equal(
                Array.IndexOf(weights, weights.Max()), model.MostLikely(ratios).Select((visible, n) => visible ? 1 << n : 0).Sum());
            for (int n = 0; n < 9; n++)
            {
                Assert.Equal(weights.Where((_, pattern) => ((pattern >> n) & 1) == 1).Sum() / weights.Sum(), marginals[n], tolerance);
            }

            if (topology != ArrayTopology.Mesh)
            {
                double expected = Math.Log(weights.Sum()) - (evidence.Sum(Math.Abs) / 2);
                Assert.Equal(expected, model.LogPartition(ratios, new double[9], new double[beta.Length]), tolerance);
            }
        });

    [Theory]
    [InlineData(ArrayTopology.Chain)]
    [InlineData(ArrayTopology.Ring)]
    [InlineData(ArrayTopology.Mesh)]
    public void Certain_evidence_stays_certain(ArrayTopology topology)
    {
        double[] evidence = [.. Enumerable.Range(0, 9).Select(n => n % 2 == 0 ? double.PositiveInfinity : 0)];
        IsingModel model = IsingPrior.Default.Couplings.On(NineElements(topology).Neighbours);

        Assert.Equal(evidence.Select(ratio => ratio > 0), model.MostLikely(evidence));
        Assert.Equal(evidence.Select(ratio => ratio > 0 ? 1.0 : 0), Marginals(model, evidence).Select(p => Math.Round(p, 9)));
    }

    private static double[] Marginals(IsingModel model, double[] evidence)
    {
        var odds = new double[evidence.Length];
        model.CavityOdds(evidence, odds);
        return [.. evidence.Zip(odds, (own, others) => 1 / (1 + (1 / (own * others))))];
    }

    private static ArrayGeometry NineElements(ArrayTopology topology) => topology switch
    {
        ArrayTopology.Chain => new(Enumerable.Range(0, 9).Select(n => new Point3(0, n * 4 % 9, 0))),
        ArrayTopology.Ring => ArrayGeometry.Circle(9, 1),
        _ => ArrayGeometry.Grid(3, 3, 1, 1),
    };
}
