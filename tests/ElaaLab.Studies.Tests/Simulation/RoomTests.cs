using System.Numerics;
using System.Text.Json;
using ElaaLab.Files.Yaml;
using ElaaLab.Methods;
using ElaaLab.Simulation;

namespace ElaaLab.Studies.Tests.Simulation;

public sealed class RoomTests
{
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(40, 0.005);
    private static readonly double[] Band = FrequencyGrid.Even(30e9, 31e9, 5);
    private static readonly Scene Open = new() { Snr = null, User = new() { Position = new(4, 0, 0), Phase = 0 } };

    [SkippableTheory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(3, 3)]
    public async Task The_images_in_a_turned_box_are_those_of_the_bench(int seed, int bounces)
    {
        // The bench counts images on a lattice, and keeps those in front. A row is a wall or a path, each with its factor.
        double[][] rows = await PythonAsync($"""
            class Noting(np.random.Generator):
                def uniform(self, *limits):
                    drawn.append(super().uniform(*limits)); return drawn[-1]
            drawn = []
            paths, walls = rooms.sources(Noting(np.random.PCG64({seed})), {bounces})
            factors = next(d for d in drawn if np.shape(d) == (3, 2)).ravel()
            y = [[*(normal * offset), -factor] for (normal, offset), factor in zip(walls, factors)]
            y += [[*place, gain / np.linalg.norm(place)] for kind, place, _, gain in paths if kind != "scatterer"]
            """);
        static Point3 Place(double[] row) => new(row[0], row[1], row[2]);
        Scene scene = Open with
        {
            User = Open.User with { Position = Place(rows[6]) },
            Walls = [.. rows[..6].Select(row => new SceneWall { Point = Place(row), Normal = Place(row), Reflection = row[3] })],
            Bounces = bounces,
        };

        PathTruth[] inFront = [.. scene.Simulate(Line, Band).Truth.Where(path => path.Position.X > 0.2 * path.Position.Length)];

        Assert.Equal(rows.Length - 6, inFront.Length);
        Assert.All(rows[6..], row =>
        {
            PathTruth path = Assert.Single(inFront, path => path.Position.DistanceTo(Place(row)) < 1e-9);
            Complex delay = Complex.FromPolarCoordinates(1, -Math.Tau * Band.Average() * Place(row).Length / Physics.SpeedOfLight);
            Assert.InRange((path.Gain - (row[3] * delay)).Magnitude, 0, 1e-9);
        });
    }

    [Theory]
    [InlineData(90, 3)]
    [InlineData(60, 5)]
    public void A_corner_gives_as_many_images_as_a_kaleidoscope_even_on_its_bisector(double degrees, int images)
    {
        double half = double.DegreesToRadians(degrees / 2);
        SceneWall Side(int sign) => new() { Point = new(6, 0, 0), Normal = new(Math.Sin(half), sign * Math.Cos(half), 0) };

        Assert.Equal(1 + images, (Open with { Walls = [Side(1), Side(-1)], Bounces = 3 }).Simulate(Line, Band).Truth.Count);
    }

    [SkippableFact]
    public async Task A_walking_screen_shades_the_user_and_an_image_as_the_bench_s_strip_does()
    {
        double[][] expected = await PythonAsync("""
            elements, f = np.outer((np.arange(40) - 19.5) * 0.005, [0, 1, 0]), np.linspace(30e9, 31e9, 5)
            def wave(source, factor, centre):
                distance = np.linalg.norm(source - elements, axis=1)[:, None]
                shade = rooms.strip(elements, f, np.array(source), np.array([1, centre]), 0.3)
                return factor * 4 / distance * np.exp(-2j * np.pi * f * distance / rooms.C) * shade
            field = np.array([wave([4, 0, 0], 1, centre) + wave([4, 2, 0], -0.5, centre) for centre in (-0.1, 0.2, 0.5)])
            y = [[v.real, v.imag] for v in field.ravel()]
            """);
        Scene scene = Open with
        {
            Walls = [new() { Point = new(0, 1, 0), Normal = new(0, 1, 0) }],
            Screens = [new() { Centre = new(1, 0.2, 0), Width = 0.3, Walk = new(0, 0.6, 0) }],
        };

        Complex[][] sweeps = Sweeps(scene.Simulate(Line, Band, snapshots: 3).Channel);

        Assert.Equal(expected.Select(v => new Complex(v[0], v[1])), sweeps.SelectMany(sweep => sweep), (a, b) => (a - b).Magnitude < 1e-5);
    }

    [Fact]
    public void Diffuse_multipath_has_its_power_its_decay_and_the_correlation_of_waves_from_all_sides()
    {
        const double Decay = 10e-9, Step = 5e6, Power = 0.25, Centre = 30e9;
        double[] band = FrequencyGrid.Even(Centre - (100 * Step), Centre + (100 * Step), 201);
        ArrayGeometry array = ArrayGeometry.Line(256, Physics.SpeedOfLight / Centre / 4);
        Scene scene = Open with { Diffuse = new() { Power = 10 * Math.Log10(Power), Decay = Decay } };
        Complex[][] room = Sweeps(scene.Simulate(array, band, snapshots: 2).Channel);
        Complex[][] field =
            [.. Sweeps(Open.Simulate(array, band).Channel).Zip(room, (clear, all) => all.Zip(clear, Complex.Subtract).ToArray())];

        void AssertCorrelation(int elements, int tones, Complex expected)
        {
            Complex[] products = [.. from n in Enumerable.Range(elements, array.Count - elements)
                                     from k in Enumerable.Range(tones, band.Length - tones)
                                     select field[n][k] * Complex.Conjugate(field[n - elements][k - tones])];
            Assert.InRange(((products.Aggregate(Complex.Add) / products.Length / Power) - expected).Magnitude, 0, 0.06);
        }

        // Over frequency it is the transform of an exponential that starts with the line of sight, and over position sin(kd) / kd.
        Complex Profile(double offset) =>
            Complex.FromPolarCoordinates(1, -Math.Tau * offset * 4 / Physics.SpeedOfLight) / new Complex(1, Math.Tau * offset * Decay);
        Array.ForEach([0, 1, 3, 10], tones => AssertCorrelation(0, tones, Profile(tones * Step)));
        Array.ForEach([1, 2, 3], elements => AssertCorrelation(elements, 0, double.SinPi(elements / 2.0) / (Math.PI * elements / 2)));
        Assert.Equal(room[..array.Count], room[array.Count..]);
    }

    [Fact]
    public void A_room_has_no_bound_and_keeps_its_walls_when_it_is_clear()
    {
        Scene room = Open with { Snr = 20, Walls = [new() { Point = new(5, 0, 0), Normal = new(-3, 0, 0) }], BlockedShare = 0.5 };

        Assert.Equal([null, null], CramerRaoBound.Of(room.Simulate(Line, Band)));
        Assert.Equal([20, 20], room.Simulate(Line, Band).Truth.Select(path => path.Visible.Count(seen => seen)));
        Assert.Equal([40, 40], room.WithoutBlockage().Simulate(Line, Band).Truth.Select(path => path.Visible.Count(seen => seen)));
    }

    [Theory]
    [InlineData(2, 1, "wall 1 needs")]
    [InlineData(4, 1, "wall 1 needs")]
    [InlineData(5, 0, "'normal'")]
    public void A_wall_through_the_scene_or_without_a_direction_is_refused(double x, double normal, string message)
    {
        Scene scene = Open with { Walls = [new() { Point = new(x, 0, 0), Normal = new(normal, 0, 0) }] };

        Assert.Contains(message, Assert.Throws<InputException>(() => scene.Simulate(Line, Band)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_sample_room_is_read_from_its_file_and_written_back()
    {
        var lines = (YamlMap)((YamlMap)YamlFile.Load(Repository.PathTo("samples/room.yaml"))["receiver"]!)["scene"]!;
        Scene scene = lines.Bind<Scene>("a scene"), again = YamlWriter.Of(scene).Bind<Scene>("a scene");

        // The user and the cabinet, an image in each of three walls, one in each far corner, and two from side to side.
        Assert.Equal(9, scene.Simulate(Line, Band).Truth.Count);
        Assert.Equal(new(1, 0.2, 0), scene.Walls[0].Normal);
        Assert.Equal(scene.Walls, again.Walls);
    }

    private static Complex[][] Sweeps(ChannelData channel) =>
        [.. from snapshot in Enumerable.Range(0, channel.Snapshots)
            from element in Enumerable.Range(0, channel.Geometry.Count)
            select channel.Sweep(snapshot, element).ToArray()];

    private static async Task<double[][]> PythonAsync(string makeY) => JsonSerializer.Deserialize<double[][]>(await Outside.PythonAsync(
        "scipy,h5py",
        $"import json, sys; import numpy as np\nsys.path.insert(0, sys.argv[1]); import rooms\n{makeY}\nprint(json.dumps(y))",
        Repository.Shared("bench")))!;
}
