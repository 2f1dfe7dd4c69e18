using System.Collections.Concurrent;
using ElaaLab.Plugins;

namespace ElaaLab.Simulation;

/// <summary>A scene as an analyser would measure it, through an RF chain and with noise. A sweep depends on its request alone.</summary>
public sealed class SimulatedBench
{
    private readonly ConcurrentDictionary<(int Point, bool Clear, SceneSource User), SceneModel> models = new();
    private readonly Scene scene;
    private readonly ArrayGeometry array;
    private readonly int snapshots;
    private DrawnField? diffuseField;

    /// <summary>Sets up a scene in front of an array, with a number of snapshots at each element.</summary>
    /// <exception cref="InputException">A value is out of range, or the scene does not fit the array.</exception>
    public SimulatedBench(Scene scene, ArrayGeometry array, int snapshots = 1)
    {
        (this.scene, this.array, this.snapshots) = (Checked(scene), array, snapshots);
        object?[] parts =
            [.. scene.Sources, .. scene.Screens, .. scene.Walls, scene.Diffuse, scene.Ising, .. scene.Sources.Select(one => one.Ising)];
        parts.OfType<object>().ToList().ForEach(part => Checked(part));

        // Tracing the scene is what finds a source on an element, or blockage beyond the array.
        ModelAt(0);
    }

    /// <summary>The S-parameters that it can measure.</summary>
    public static IReadOnlyList<string> Parameters { get; } = ["S21", "S11", "S12", "S22"];

    /// <summary>The cables and ports between the antennas and the analyser.</summary>
    /// <exception cref="InputException">A value is out of range.</exception>
    public RfChain Chain { get; init => field = Checked(value); } = new();

    /// <summary>The names of the points, for the scene's <see cref="Scene.ClearAt"/>.</summary>
    public IReadOnlyList<string> Points { get; init; } = [];

    /// <summary>Where the user stands at each point. Beyond the end of this list, it stands where the scene says.</summary>
    public IReadOnlyList<Point3> Transmitters { get; init; } = [];

    /// <summary>The sources' paths at one point and then the images', with gains at the mean of the frequencies.</summary>
    public IReadOnlyList<PathTruth> Truth(IReadOnlyList<double> frequencies, int point = 0) => ModelAt(point).Truth(frequencies.Average());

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
            trace[k] = Chain.ThroughErrorBoxes(parameter, reflection, trace[k], chain[k], frequencies[k]) + random.Gaussian(noise);
        }

        return trace;
    }

    internal SceneModel ModelAt(int point) => models.GetOrAdd(
        (point, scene.ClearAt.Contains(Points.ElementAtOrDefault(point), StringComparer.OrdinalIgnoreCase), UserAt(point)),
        key => new(key.Clear ? SceneAt(point).WithoutBlockage() : SceneAt(point), array, point, snapshots));

    private Scene SceneAt(int point) => scene with { User = UserAt(point) };

    private SceneSource UserAt(int point) => (uint)point < Transmitters.Count
        ? scene.User with { Position = Transmitters[point], Range = null, Angle = 0, Elevation = 0 }
        : scene.User;

    /// <summary>Holds a value made in code to the rules that a file is held to.</summary>
    private static T Checked<T>(T value)
        where T : notnull
    {
        List<ValidationResult> faults = [];
        return Validator.TryValidateObject(value, new(value), faults, validateAllProperties: true)
            ? value
            : throw new InputException($"{value.GetType().Name}: {faults[0].ErrorMessage}");
    }

    private Complex[] Transmission(SweepRequest request, IReadOnlyList<double> frequencies) => request.Connection switch
    {
        null => ThroughTheScene(request, frequencies),
        { Kind: ConnectionKind.OverTheAir, Source: var source } =>
            new SceneModel(new() { User = new() { Position = source, Phase = 0 } }, array).Response(0, request.Element, frequencies),
        { Kind: ConnectionKind.BackToBack or ConnectionKind.Thru, Attenuation: var loss } =>
            [.. Enumerable.Repeat<Complex>(Math.Pow(10, -loss / 20), frequencies.Count)],
        { Kind: ConnectionKind.Line } =>
            [.. frequencies.Select(f => Complex.FromPolarCoordinates(1, -Math.PI * f / (frequencies[0] + frequencies[^1])))],
        _ => new Complex[frequencies.Count],
    };

    private Complex[] ThroughTheScene(SweepRequest request, IReadOnlyList<double> frequencies)
    {
        Complex[] sweep = ModelAt(request.Point).Response(request.Snapshot, request.Element, frequencies);
        if (scene.Diffuse is { } diffuse && frequencies.Count > 0)
        {
            // The draw is the same at every point, and is kept for as long as the band and the user's place are.
            var (band, user) = ((frequencies.Min(), frequencies.Max()), UserAt(request.Point));
            DiffuseField field = diffuseField is { } kept && kept.Field.Band == band && kept.User == user
                ? kept.Field
                : new(SceneAt(request.Point), diffuse, array, band);
            diffuseField = new(user, field);
            field.AddTo(sweep, request.Element.Position, frequencies);
        }

        return sweep;
    }

    private sealed record DrawnField(SceneSource User, DiffuseField Field);
}
