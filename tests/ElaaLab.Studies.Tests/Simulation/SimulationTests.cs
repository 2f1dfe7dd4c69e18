using System.Numerics;
using System.Text.Json;
using ElaaLab.Plugins;
using ElaaLab.Simulation;
using ElaaLab.Simulation.Propagation;

namespace ElaaLab.Studies.Tests.Simulation;

public sealed class SimulationTests
{
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(40, 0.005);
    private static readonly double[] Band = FrequencyGrid.Even(30e9, 31e9, 5);

    [SkippableFact]
    public async Task The_model_and_its_truth_agree_with_the_NumPy_baseline()
    {
        var scene = new Scene { User = new() { Range = 4, Angle = 0.3 }, Scatterers = [new() { Range = 3, Angle = -0.8, Gain = 0.5 }] };
        var model = new SceneModel(scene, Line);
        var paths = model.Truth(Band.Average()).Select(p =>
            new[] { p.Position.Y / p.Position.Length, 1 / p.Position.Length, p.Length, p.Gain.Real, p.Gain.Imaginary });

        Complex[] expected = await NumPyAsync(
            "p = np.array(json.loads(sys.argv[2])); y = baseline.response(p[:, :3], x, f)[0] @ (p[:, 3] + 1j * p[:, 4])",
            JsonSerializer.Serialize(paths));

        AssertClose(expected, Enumerable.Range(0, Line.Count).SelectMany(n => model.Response(0, Line[n], Band)), 1e-9);
    }

    [SkippableFact]
    public async Task A_screen_diffracts_as_the_bench_s_strip_does()
    {
        // The strip stands 0.4 m from the array, and shadows elements 11 to 25 from a source 4 m away on the axis.
        // It is parallel to the array, and ours faces each ray, so the two agree only as well as the rays are paraxial.
        var screen =
            new SceneScreen { Centre = new(0.4, 0.9 * (Line.Positions[10].Y + Line.Positions[24].Y) / 2, 0), Width = 0.9 * 15 * 0.005 };
        var model = new SceneModel(new() { User = new() { Range = 4 }, Screens = [screen] }, Line);

        Complex[] expected = await NumPyAsync("import scenes; y = scenes.strip(x, f, (4, 0), 11, 25)", "");

        AssertClose(expected, from n in Enumerable.Range(0, Line.Count) from f in Band select model.Amplitude(0, 0, Line[n], f), 0.02);
        Assert.Equal([new(11, 25)], ElementRange.Runs(Enumerable.Range(0, Line.Count).Where(n => !model.Truth(30e9)[0].Visible[n])));
    }

    [SkippableFact]
    public async Task The_Fresnel_integral_agrees_with_SciPy()
    {
        Complex[] expected =
            await NumPyAsync("from scipy.special import fresnel; s, c = fresnel(np.arange(-200, 200) / 20); y = c + 1j * s", "");

        AssertClose(expected, Enumerable.Range(-200, 400).Select(n => Fresnel.Integral(n / 20.0)), 1e-7);
    }

    [Theory]
    [InlineData("chain")]
    [InlineData("ring")]
    [InlineData("mesh")]
    public void Ising_draws_follow_the_enumerated_distribution(string shape)
    {
        ArrayGeometry array = shape switch
        {
            "chain" => ArrayGeometry.Line(6, 1),
            "ring" => ArrayGeometry.Circle(6, 1),
            _ => ArrayGeometry.Grid(2, 3, 1, 1),
        };
        NeighbourGraph graph = array.Neighbours;
        var prior = new IsingDraw { Beta = -0.5, Gamma = -0.15 };
        static int Spin(int state, int n) => (2 * ((state >> n) & 1)) - 1;
        double[] weights = [.. Enumerable.Range(0, 64).Select(s =>
            Math.Exp(-graph.Edges.Sum(e => prior.Beta * Spin(s, e.First) * Spin(s, e.Second))
                - graph.Order.Sum(n => prior.Gamma * Spin(s, n))))];

        const int Draws = 6000;
        var counts = Enumerable.Range(0, Draws).Select(seed =>
            prior.Draw(graph, new("test", seed)).Select((visible, n) => visible ? 1 << n : 0).Sum()).ToLookup(state => state);

        double chiSquare = weights.Select((weight, state) => (Expected: Draws * weight / weights.Sum(), Seen: counts[state].Count()))
            .Sum(c => Math.Pow(c.Seen - c.Expected, 2) / c.Expected);
        Assert.InRange(chiSquare, 25, 115);
    }

    [Fact]
    public void Leakage_is_static_or_fresh_and_the_noise_has_the_stated_power()
    {
        var scene = new Scene { Snr = null, User = new() { Range = 4, Gain = 2, Blocked = [new(1, 1)] } };
        Complex[] Sweep(Scene of, int snapshot) =>
            new SimulatedBench(of, Line, 2).Sweep(new SweepRequest(0, snapshot, Line[0]), FrequencyGrid.Even(1e9, 2e9, 4000));

        Assert.Equal(Sweep(scene, 0), Sweep(scene, 1));
        Assert.NotEqual(Sweep(scene with { Leakage = LeakageKind.Fresh }, 0), Sweep(scene with { Leakage = LeakageKind.Fresh }, 1));
        Assert.Equal(0.4, Sweep(scene with { Snr = 10 }, 0).Zip(Sweep(scene, 0), (a, b) => Math.Pow((a - b).Magnitude, 2)).Average(), 0.02);
    }

    private static async Task<Complex[]> NumPyAsync(string makeY, string argument)
    {
        string source = $"""
            import json, sys; import numpy as np
            sys.path.insert(0, sys.argv[1]); import baseline
            x, f = (np.arange(40) - 19.5) * 0.005, np.linspace(30e9, 31e9, 5)
            {makeY}
            print(json.dumps([[v.real, v.imag] for v in y.ravel()]))
            """;
        return [.. JsonSerializer.Deserialize<double[][]>(
            await Outside.PythonAsync("scipy,h5py", source, Repository.Shared("bench"), argument))!.Select(v => new Complex(v[0], v[1]))];
    }

    private static void AssertClose(Complex[] expected, IEnumerable<Complex> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => (a - b).Magnitude <= tolerance);
}
