using ElaaLab.Simulation;
using ElaaLab.Studies.Design;

namespace ElaaLab.Studies.Tests;

/// <summary>The scenes that the tests share.</summary>
internal static class Settings
{
    public const string SmallStudy = """
        sweep: { start: 30 GHz, stop: 30.002 GHz, points: 2 }
        array: { elements: 32, spacing: 5 mm }
        scene:
          user: { range: 1 m, angle: 15 deg, blocked: [20-25] }
        vary: { key: scene.snr, values: [15 dB, 25 dB] }
        methods: [paper, no-sns]
        trials: 2
        """;

    private static readonly Lazy<Setting> Sample = new(() => Study.Load(Repository.PathTo("samples/paper-study.yaml")).Settings[0]);

    public static Setting Paper(double? snr) => Sample.Value with { Scene = Sample.Value.Scene with { Snr = snr } };

    /// <summary>Paths that nothing blocks, with their number told.</summary>
    public static Setting Clear(ArrayGeometry array, double[] frequencies, double? snr, params Point3[] sources)
    {
        SceneSource[] paths = [.. sources.Select((position, l) => new SceneSource { Position = position, Gain = Math.Pow(0.7, l) })];
        var scene = new Scene { Snr = snr, User = paths[0], Scatterers = paths[1..] };
        return new(scene, array, frequencies, Snapshots: 2) { Options = new() { Paths = paths.Length } };
    }
}
