using System.Numerics;
using System.Text.Json;
using ElaaLab.Methods;
using ElaaLab.Simulation;
using ElaaLab.Simulation.Propagation;
using ElaaLab.Studies.Design;
using MathNet.Numerics.LinearAlgebra;

namespace ElaaLab.Studies.Tests.Methods;

public class CramerRaoTests
{
    private const string Reference = """
        import json, sys
        sys.path.insert(0, sys.argv[1])
        import numpy as np, scenes
        job = json.loads(sys.argv[2])
        geometry, gain, x, f = (np.array(job[key]) for key in ("geometry", "gain", "x", "f"))
        print(scenes.bound(geometry, gain @ [1, 1j], np.array(job["seen"], float).T, x, f, job["noise"], 4, job["fresh"]).tolist())
        """;

    [SkippableTheory]
    [InlineData(10, 0, 30.00216e9, 4, true)]
    [InlineData(20, 0.35, 30.00216e9, 4, true)]
    [InlineData(0, 0.2, 32e9, 41, false)]
    public async Task The_bound_agrees_with_the_independent_bench(double snr, double share, double stop, int tones, bool fresh)
    {
        Setting setting = Settings.Paper(snr) with { Frequencies = FrequencyGrid.Even(30e9, stop, tones) };
        LeakageKind leakage = fresh ? LeakageKind.Fresh : LeakageKind.Static;
        setting = setting with { Scene = setting.Scene with { BlockedShare = share, Leakage = leakage } };
        IReadOnlyList<PathTruth> truth = setting.Simulate(0).Truth;
        string job = JsonSerializer.Serialize(new
        {
            geometry = truth.Select(p => new[] { p.Position.Y / p.Position.Length, 1 / p.Position.Length, p.Length }),
            gain = truth.Select(p => new[] { p.Gain.Real, p.Gain.Imaginary }),
            seen = truth.Select(p => p.Visible),
            x = setting.Geometry.Positions.Select(p => p.Y),
            f = setting.Frequencies,
            noise = setting.Scene.NoiseVariance,
            fresh,
        });

        double[] expected =
            JsonSerializer.Deserialize<double[]>(await Outside.PythonAsync("scipy, h5py", Reference, Repository.Shared("bench"), job))!;

        Assert.All(CramerRaoBound.Of(setting.Simulate(0)), (bound, l) => Assert.Equal(1, bound!.PositionVariance / expected[l], 1e-6));
    }

    [Fact]
    public void With_absolute_delays_on_a_grid_the_bound_is_that_of_finite_differences_of_the_simulator()
    {
        double[] truth = [0.6, 0.2, 0.1, 1, 0.3, 0.4, -0.3, -0.1, 0.7, 2];
        Setting At(double[] x)
        {
            SceneSource Path(int i) => new() { Position = new(x[i], x[i + 1], x[i + 2]), Gain = x[i + 3], Phase = x[i + 4] };
            var scene = new Scene { Snr = 10, User = Path(0), Scatterers = [Path(5)] };
            return new(scene, ArrayGeometry.Grid(4, 5, 0.02, 0.03), [5e9, 5.3e9, 6e9], 1) { AbsoluteDelays = true };
        }

        Setting setting = At(truth);
        IEnumerable<Complex> Field(int unknown, double step)
        {
            var model = new SceneModel(At([.. truth.Select((x, i) => i == unknown ? x + step : x)]).Scene, setting.Geometry);
            return Enumerable.Range(0, setting.Geometry.Count).SelectMany(n => model.Response(0, setting.Geometry[n], setting.Frequencies));
        }

        var slopes =
            Matrix<Complex>.Build.DenseOfColumns(truth.Select((_, i) => Field(i, 1e-6).Zip(Field(i, -1e-6), (a, b) => (a - b) / 2e-6)));
        double[] variance = [.. (slopes.ConjugateTransposeThisAndMultiply(slopes).Real() * (2 / 0.1)).Inverse().Diagonal()];

        Assert.All(CramerRaoBound.Of(setting.Simulate(0)), (bound, l) =>
        {
            Assert.Equal(1, bound!.PositionVariance / variance.Skip(5 * l).Take(3).Sum(), 1e-4);
            Assert.Equal(1, bound.GainVariance / variance[(5 * l) + 3], 1e-4);
        });
    }

    [Fact]
    public void There_is_no_bound_behind_a_screen()
    {
        Setting setting = Settings.Paper(10);
        setting = setting with { Scene = setting.Scene with { Screens = [new() { Centre = new(0.4, 0, 0), Width = 0.1 }] } };

        Assert.All(CramerRaoBound.Of(setting.Simulate(0)), Assert.Null);
    }
}
