namespace ElaaLab.Simulation.Propagation;

/// <summary>The paper's signal model for one point of a campaign: the field at each element, without noise or cables.</summary>
internal sealed class SceneModel
{
    private readonly Scene scene;
    private readonly ArrayGeometry array;
    private readonly int point, snapshots;
    private readonly Ray[] rays;
    private readonly SceneScreen[] screens;

    public SceneModel(Scene scene, ArrayGeometry array, int point = 0, int snapshots = 1)
    {
        this.scene = scene;
        this.array = array;
        (this.point, this.snapshots) = (point, snapshots);
        Ray[] sources = [.. scene.Sources.Select(Trace)];
        rays = [.. sources, .. Reflect(sources)];
        screens = [.. scene.Screens.Select((screen, number) => screen.Placed(new("screen", scene.Seed, point, number)))];
    }

    /// <summary>The sources' paths and then the images', with gains referred to <paramref name="meanFrequency"/>.</summary>
    public IReadOnlyList<PathTruth> Truth(double meanFrequency) => [.. rays.Select((ray, path) => new PathTruth(
        ray.Position,
        ray.Range + ray.Detour,
        ray.Gain * Delay(meanFrequency, ray.Range + ray.Detour),
        LineOfSight: path == 0,
        [.. ray.Visible.Select((visible, n) => visible && !screens.Any(s => s.Shadows(array.Positions[n], ray.Position)))]))];

    /// <summary>A path's amplitude (alpha) at an element and a frequency. Only screens make it depend on the frequency.</summary>
    public Complex Amplitude(int path, int snapshot, ArrayElement element, double frequency) =>
        DrawnAmplitude(path, snapshot, element.Index) * Transmission(ScreensAt(snapshot), rays[path], element, frequency);

    /// <summary>The sum of all paths. The element's index selects its blockage, and its position may be off the array's grid.</summary>
    public Complex[] Response(int snapshot, ArrayElement element, IReadOnlyList<double> frequencies)
    {
        var sum = new Complex[frequencies.Count];
        SceneScreen[] standing = ScreensAt(snapshot);
        foreach (var (path, ray) in rays.Index())
        {
            double distance = ray.Position.DistanceTo(element.Position);
            Complex weight = ray.Gain * DrawnAmplitude(path, snapshot, element.Index) * (ray.Range / distance);
            for (int k = 0; k < sum.Length; k++)
            {
                sum[k] += weight * Transmission(standing, ray, element, frequencies[k]) * Delay(frequencies[k], distance + ray.Detour);
            }
        }

        return sum;
    }

    private static Complex Delay(double frequency, double metres) =>
        Complex.FromPolarCoordinates(1, -Math.Tau * frequency * metres / Physics.SpeedOfLight);

    private static Complex Transmission(SceneScreen[] screens, Ray ray, ArrayElement element, double frequency)
    {
        Complex passed = 1;
        foreach (SceneScreen screen in screens)
        {
            passed *= screen.Transmission(element.Position, ray.Position, frequency);
        }

        return passed;
    }

    private SceneScreen[] ScreensAt(int snapshot) => Array.ConvertAll(screens, screen => screen.At(snapshot, snapshots));

    private Complex DrawnAmplitude(int path, int snapshot, int element)
    {
        var random = new KeyedRandom("amplitude", scene.Seed, point, scene.Leakage == LeakageKind.Fresh ? snapshot : 0, element, path);
        return rays[path].Visible[element] ? 1 + random.Gaussian(scene.VisibleVariance) : random.Gaussian(scene.BlockedVariance);
    }

    private Ray Trace(SceneSource source, int path)
    {
        string name = path == 0 ? "The scene's user" : $"The scene's scatterer {path}";
        Point3 position = source.Locate(array);
        if (array.Positions.Append(array.Centre).Any(p => p.DistanceTo(position) < 1e-9))
        {
            throw new InputException($"{name} sits on an element or on the array's centre. Move it away.");
        }

        if (!position.IsFinite || !double.IsFinite(source.Phase ?? 0))
        {
            throw new InputException($"{name} has a position, angle or phase that is not a number.");
        }

        if (source.Blocked.Where(run => run.First < 1 || run.Last < run.First || run.Last > array.Count).ToArray() is [var beyond, ..])
        {
            throw new InputException($"{name} is blocked at {beyond}, but the array has {array.Count} elements, counted from 1.");
        }

        // The phase is the same at every point, so that a clear and a blocked recording differ by the blockage alone.
        double phase = source.Phase ?? Math.Tau * new KeyedRandom("phase", scene.Seed, path).Uniform();
        double detour = position.DistanceTo(scene.User.Locate(array));
        return new(
            position,
            position.DistanceTo(array.Centre),
            detour,
            Complex.FromPolarCoordinates(source.Gain, phase),
            DrawVisibility(source, path));
    }

    private IEnumerable<Ray> Reflect(Ray[] sources)
    {
        Ray user = sources[0];
        foreach (var (index, wall) in scene.Walls.Index())
        {
            if (array.Positions.Concat(sources.Select(ray => ray.Position)).Any(p => wall.Distance(p) * wall.Distance(user.Position) <= 0))
            {
                throw new InputException($"The scene's wall {index + 1} needs the array and all sources on one side of it.");
            }
        }

        return ImageMethod.Find(scene.Walls, user.Position, array.Centre, scene.Bounces).Select((image, number) =>
        {
            double range = image.Position.DistanceTo(array.Centre);
            Complex gain = user.Gain * image.Reflection * (user.Range / range);
            return new Ray(image.Position, range, Detour: 0, gain, DrawVisibility(new(), sources.Length + number));
        });
    }

    private bool[] DrawVisibility(SceneSource source, int path)
    {
        var random = new KeyedRandom("blockage", scene.Seed, point, path);
        bool[] visible = (source.Ising ?? scene.Ising)?.Draw(array.Neighbours, random) ?? [.. Enumerable.Repeat(true, array.Count)];
        int width = (int)Math.Round(scene.BlockedShare * array.Count);
        var stretch = Enumerable.Range((int)(random.Uniform() * (array.Count - width + 1)), width);
        foreach (int element in source.Blocked.SelectMany(range => range.Indices).Concat(stretch))
        {
            visible[element] = false;
        }

        return visible;
    }

    /// <summary>One path. Its detour is the way from the user to the scatterer (d_UE).</summary>
    private sealed record Ray(Point3 Position, double Range, double Detour, Complex Gain, bool[] Visible);
}
