using ElaaLab.Estimation;

namespace ElaaLab.Priors.Tests;

public class LikelihoodTests
{
    public static TheoryData<string> Shapes => ["line", "shuffled line", "ring", "grid"];

    [Theory]
    [InlineData("line")]
    [InlineData("shuffled line")]
    [InlineData("ring")]
    public void The_exact_likelihood_and_visibility_match_enumeration(string shape)
    {
        NeighbourGraph graph = Graph(shape);
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            IsingCouplings couplings = RandomCouplings(graph, random);
            double[] evidence = [.. graph.Order.Select(
                _ => random.Next(3) switch { 0 => double.PositiveInfinity, 1 => 0, _ => 0.5 / random.NextDouble() })];
            double Observed(bool[] s) => Weight(graph, couplings, s)
                * s.Select((visible, n) => Math.Min(1, visible ? evidence[n] : 1 / evidence[n])).Aggregate((a, b) => a * b);
            double sum = All(graph).Sum(Observed);

            var model = new ExactLikelihood(graph, couplings);
            double found = model.LogLikelihood(evidence, []);

            Assert.Equal(Math.Log(sum / All(graph).Sum(s => Weight(graph, couplings, s))), found, 1e-10);
            Assert.All(graph.Order, n => Assert.Equal(All(graph).Where(s => s[n]).Sum(Observed) / sum, model.Visibility[n], 1e-10));
        }
    }

    [Fact]
    public void The_pseudo_likelihood_is_the_product_of_each_elements_probability_given_the_rest()
    {
        NeighbourGraph graph = Graph("grid");
        IsingCouplings couplings = RandomCouplings(graph, new(1));
        bool[] states = All(graph).ElementAt(173);
        double expected = graph.Order.Sum(n =>
            -Math.Log(1 + (Weight(graph, couplings, [.. states.Select((s, m) => s ^ (m == n))]) / Weight(graph, couplings, states))));

        double[] evidence = [.. states.Select(visible => visible ? double.PositiveInfinity : 0)];
        Assert.Equal(expected, new PseudoLikelihood(graph, couplings).LogLikelihood(evidence, states), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Draws_have_the_enumerated_distribution(string shape)
    {
        NeighbourGraph graph = Graph(shape);
        var random = new Random(2);
        var couplings = new IsingCouplings(-0.4, -0.15);
        IsingModel model = couplings.On(graph);
        double[] none = [.. graph.Order.Select(_ => 1.0)];
        bool[][] draws = [.. Enumerable.Range(0, 4000).Select(_ => model.Draw(none, random.NextDouble, new bool[none.Length]))];

        double total = All(graph).Sum(s => Weight(graph, couplings, s));
        Assert.All(graph.Edges, edge => Assert.Equal(
            All(graph).Where(s => s[edge.First] && s[edge.Second]).Sum(s => Weight(graph, couplings, s)) / total,
            draws.Count(s => s[edge.First] && s[edge.Second]) / 4000.0,
            0.03));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void The_gradient_matches_finite_differences(string shape)
    {
        ArrayGeometry array = Array(shape);
        Pattern[] patterns = [.. Draws.Masks(array, 6, -0.4, -0.1).Measured(0.05, 0.02, 0.1)
            .Patterns.Select((p, i) => p with { LineOfSight = i % 2 == 0 })];
        var likelihood = new Likelihood(patterns, new(PerPath: true) { PerElement = array.Neighbours, Spread = 0.3 });
        var random = new Random(3);
        double[] at = [.. likelihood.Parameters.Centres().Select(value => (value / 2) + (0.3 * random.NextDouble()))];
        double Moved(int index, double by) => likelihood.Penalised([.. at.Select((value, i) => i == index ? value + by : value)]).Value;

        Assert.All(likelihood.Penalised(at).Gradient, (slope, i) => Assert.Equal((Moved(i, 1e-5) - Moved(i, -1e-5)) / 2e-5, slope, 1e-5));
    }

    [Fact]
    public void A_very_long_chain_with_strong_couplings_does_not_overflow()
    {
        NeighbourGraph graph = ArrayGeometry.Line(20_000, 0.005).Neighbours;
        double[] alternating = [.. graph.Order.Select(n => n % 2 == 0 ? double.PositiveInfinity : 0)];

        double found = new ExactLikelihood(graph, new(-20, 0)).LogLikelihood(alternating, []);

        Assert.Equal((-40 * 19_999) - Math.Log(2), found, 1e-4);
    }

    private static ArrayGeometry Array(string shape) => shape switch
    {
        "line" => ArrayGeometry.Line(9, 0.005),
        "shuffled line" => new(new[] { 3, 0, 7, 1, 5, 2, 6, 4 }.Select(y => new Point3(0, y, 0))),
        "ring" => ArrayGeometry.Circle(9, 1),
        _ => ArrayGeometry.Grid(3, 3, 1, 1),
    };

    private static NeighbourGraph Graph(string shape) => Array(shape).Neighbours;

    private static IsingCouplings RandomCouplings(NeighbourGraph graph, Random random) => new(0, 0)
    {
        EdgeBeta = [.. graph.Edges.Select(_ => (3 * random.NextDouble()) - 2)],
        ElementGamma = [.. graph.Order.Select(_ => random.NextDouble() - 0.5)],
    };

    private static IEnumerable<bool[]> All(NeighbourGraph graph) =>
        Enumerable.Range(0, 1 << graph.Order.Count)
            .Select(bits => Enumerable.Range(0, graph.Order.Count).Select(n => ((bits >> n) & 1) == 1).ToArray());

    /// <summary>The paper's exp(-energy), written out.</summary>
    private static double Weight(NeighbourGraph graph, IsingCouplings couplings, bool[] visible) => Math.Exp(
        -graph.Edges.Select((e, i) => couplings.BetaAt(i) * (visible[e.First] == visible[e.Second] ? 1 : -1)).Sum()
        - visible.Select((s, n) => couplings.GammaAt(n) * (s ? 1 : -1)).Sum());
}
