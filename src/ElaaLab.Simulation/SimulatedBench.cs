using System.Collections.Concurrent;
using System.Numerics;
using ElaaLab.Plugins;

namespace ElaaLab.Simulation;

/// <summary>A scene as an analyser would measure it, through an RF chain and with noise. A sweep depends on its request alone.</summary>
internal sealed class SimulatedBench(Scene scene, ArrayGeometry array, int snapshots = 1)
{
    private readonly ConcurrentDictionary<int, SceneModel> models = new();

    public static IReadOnlyList<string> Parameters { get; } = ["S21", "S11", "S12", "S22"];

    public RfChain Chain { get; init; } = new();

    /// <summary>The names of the points, for the scene's <c>clear_at</c>.</summary>
    public IReadOnlyList<string> Points { get; init; } = [];

    public SceneModel ModelAt(int point) => models.GetOrAdd(point, _ =>
    {
        bool clear = scene.ClearAt.Contains(Points.ElementAtOrDefault(point), StringComparer.OrdinalIgnoreCase);
        return new(clear ? scene.WithoutBlockage() : scene, array, point);
    });

    /// <summary>Every sweep of one point, as if measured element by element.</summary>
    public ChannelData Channel(IReadOnlyList<double> frequencies, int point = 0, bool absoluteDelays = false)
    {
        var channel = new ChannelData(array, frequencies, snapshots) { AbsoluteDelays = absoluteDelays };
        for (int step = 0; step < array.Count * snapshots; step++)
        {
            var (element, snapshot) = Math.DivRem(step, snapshots);
            Sweep(new(point, snapshot, array[element]) { Step = step }, frequencies).CopyTo(channel.Sweep(snapshot, element));
        }

        return channel;
    }

    /// <summary>One of <see cref="Parameters"/>. The antennas are matched, so only a calibration standard reflects.</summary>
    public Complex[] Sweep(SweepRequest request, IReadOnlyList<double> frequencies, string parameter = "S21")
    {
        Connection? connection = request.Connection;
        Complex[] trace = Transmission(request, frequencies);
        Complex reflection = connection?.Kind switch { ConnectionKind.ShortCircuit => -1, ConnectionKind.OpenCircuit => 1, _ => 0 };
        double progress = connection is null ? request.Step / ((double)array.Count * snapshots) : 0;
        Complex[] chain = Chain.Transmission(request.Element.Index, progress, frequencies);

        double noise = connection is null ? scene.NoiseVariance : Math.Pow(10, -(Chain.CalibrationSnr + connection.Attenuation) / 10);
        var random = new KeyedRandom(
            $"noise {parameter} {connection?.Kind}", scene.Seed, request.Point, request.Snapshot, request.Element.Index,
            request.IsReference ? request.Step : -1);
        for (int k = 0; k < trace.Length; k++)
        {
            trace[k] = Chain.ThroughErrorBoxes(parameter, reflection, trace[k] * chain[k], frequencies[k]) + random.Gaussian(noise);
        }

        return trace;
    }

    private Complex[] Transmission(SweepRequest request, IReadOnlyList<double> frequencies) => request.Connection switch
    {
        null => ModelAt(request.Point).Response(request.Snapshot, request.Element, frequencies),
        { Kind: ConnectionKind.OverTheAir, Source: var source } =>
            new SceneModel(new() { User = new() { Position = source, Phase = 0 } }, array).Response(0, request.Element, frequencies),
        { Kind: ConnectionKind.BackToBack or ConnectionKind.Thru, Attenuation: var loss } =>
            [.. Enumerable.Repeat<Complex>(Math.Pow(10, -loss / 20), frequencies.Count)],
        _ => new Complex[frequencies.Count],
    };
}
