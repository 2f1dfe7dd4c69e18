using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Recordings;
using ElaaLab.Simulation;

namespace ElaaLab.Reports.Tests;

/// <summary>
/// Simulated recordings with the truth standing in for an estimate, so that these tests judge the report and not the estimator.
/// </summary>
internal static class Staged
{
    public static SceneSource At(double range, double degrees, double gain = 1, params ElementRange[] blocked) =>
        new() { Range = range, Angle = double.DegreesToRadians(degrees), Gain = gain, Blocked = blocked };

    public static Scene PaperScene { get; } = new()
    {
        Snr = 10,
        User = At(10, 15, 1, new ElementRange(75, 80)),
        Scatterers = [At(6, 50, 0.7, new ElementRange(11, 14)), At(7, -25, 0.5, new ElementRange(34, 38))],
    };

    public static ReportSection Paper() =>
        Section(ArrayGeometry.Line(100, 0.005), FrequencyGrid.Even(30e9, 30.00216e9, 4), PaperScene, snapshots: 4);

    public static ReportSection Section(ArrayGeometry array, double[] frequencies, Scene scene, int snapshots = 1)
    {
        SimulatedChannel simulated = scene.Simulate(array, frequencies, snapshots, absoluteDelays: true);
        var (channel, truth) = (simulated.Channel, simulated.Truth);
        var estimate = new ChannelEstimate
        {
            Method = "truth",
            NoiseVariance = scene.NoiseVariance,
            Explained = 1 - (scene.NoiseVariance / channel.Samples.ToArray().Average(sample => Math.Pow(sample.Magnitude, 2))),
            Diffuse = scene.Diffuse is { } diffuse ? new(Math.Pow(10, diffuse.Power / 10), diffuse.Decay) : null,
            Paths = [.. truth.Select((path, index) => Exactly(path, array) with
            {
                Amplitude = [.. Enumerable.Range(0, array.Count).Select(n => simulated.Amplitude(index, 0, n, frequencies[0]))],
                AmplitudeVariance = new double[array.Count],
                Kind = index == 0 ? PathKind.Direct : index <= scene.Scatterers.Count ? PathKind.Scatterer : PathKind.Mirror,
            })],
            Reconstruct = () => (scene with { Snr = null, Diffuse = null }).Simulate(array, frequencies).Channel,
        };
        return new("scene", channel, estimate) { Truth = truth };
    }

    /// <summary>A recording of a formula in the element and the frequency, with no estimate.</summary>
    public static ReportSection Formula(ArrayGeometry array, double[] frequencies, Func<int, double, Complex> response) =>
        new("formula", new RecordingContent(new(array, frequencies, 1), (_, element, sweep) =>
            frequencies.Select(f => response(element, f)).ToArray().CopyTo(sweep)), null);

    public static Complex Delayed(double frequency, double seconds, double gain = 1) =>
        Complex.FromPolarCoordinates(gain, -2 * Math.PI * frequency * seconds);

    private static PathEstimate Exactly(PathTruth path, ArrayGeometry array)
    {
        Point3 offset = path.Position - array.Centre;
        return new()
        {
            LineOfSight = path.LineOfSight,
            Angle = Math.Atan2(offset.Y, offset.X),
            Elevation = offset.Z == 0 ? null : Math.Asin(offset.Z / offset.Length),
            Range = offset.Length,
            Length = path.Length,
            Position = path.Position,
            PositionCovariance = [0.01, 0.002, 0, 0.002, 0.001, 0, 0, 0, 0.001],
            Gain = path.Gain,
            Visibility = [.. path.Visible.Select(visible => visible ? 1.0 : 0)],
        };
    }
}
