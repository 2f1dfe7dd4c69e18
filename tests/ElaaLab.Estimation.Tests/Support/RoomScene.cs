using System.Numerics;

namespace ElaaLab.Estimation.Tests.Support;

/// <summary>A plane through a point, with its normal into the room, and the factor by which it reflects.</summary>
internal sealed record TrueWall(Point3 Point, Point3 Normal, double Reflection)
{
    public double Height(Point3 point) => (point - Point).Dot(Normal.Unit());

    public Point3 Mirrored(Point3 point) => point - (Normal.Unit() * (2 * Height(point)));
}

/// <summary>An upright absorbing strip that faces each ray, and how far it moves in each snapshot.</summary>
internal sealed record TrueStrip(Point3 Centre, double Width, Point3 Step = default)
{
    /// <summary>The Fresnel integral of exp(-j pi t^2 / 2) from 0, by the midpoint rule, in steps of a thousandth.</summary>
    private static readonly Complex[] Integral = Cumulated();

    public TrueStrip At(int snapshot) => this with { Centre = Centre + (Step * snapshot) };

    public bool Hides(Point3 element, Point3 source) => Crossing(element, source) is ( > 0, var beside) && Math.Abs(beside) < Width / 2;

    public Complex Transmission(Point3 element, Point3 source, double frequency)
    {
        (double focal, double beside) = Crossing(element, source);
        Complex To(double offset)
        {
            double nu = offset * Math.Sqrt(2 * frequency / Physics.SpeedOfLight / focal);
            return Math.Sign(nu) * (Math.Abs(nu) < 30 ? Integral[(int)Math.Round(1000 * Math.Abs(nu))] : new Complex(0.5, -0.5));
        }

        return focal > 0 ? 1 - (new Complex(0.5, 0.5) * (To(beside + (Width / 2)) - To(beside - (Width / 2)))) : 1;
    }

    private static Complex[] Cumulated()
    {
        var sums = new Complex[30_001];
        for (int i = 1; i < sums.Length; i++)
        {
            sums[i] = sums[i - 1] + Complex.FromPolarCoordinates(1e-3, -Math.PI / 2 * Math.Pow((i - 0.5) / 1000, 2));
        }

        return sums;
    }

    /// <summary>d1 d2 / (d1 + d2) along the ray, and the strip's offset from it.</summary>
    private (double Focal, double Beside) Crossing(Point3 element, Point3 source)
    {
        Point3 level = (source - element) with { Z = 0 }, offset = (Centre - element) with { Z = 0 };
        double share = offset.Dot(level) / level.Dot(level);
        return (share * (1 - share) * element.DistanceTo(source), level.Unit().Cross(offset).Z);
    }
}

/// <summary>A room by the image method in plain loops, sharing nothing with the estimator or the simulator.</summary>
internal sealed record RoomScene
{
    /// <summary>Three walls, of which no two are parallel or at a right angle, a floor, and a scatterer.</summary>
    public static RoomScene Office { get; } = new()
    {
        Walls =
        [
            new(new(5, 0, 0), new(-1, -0.25, 0), -0.6), new(new(0, 2, 0), new(0.1, -1, 0), -0.5),
            new(new(0, -1.8, 0), new(-0.05, 1, 0), 0.5),
            new(new(0, 0, -1.1), new(0, 0, 1), -0.5),
        ],
    };

    public ArrayGeometry Array { get; init; } = ArrayGeometry.Line(160, 0.005);

    public double[] Frequencies { get; init; } = FrequencyGrid.Even(28e9, 29.4e9, 71);

    public Point3 User { get; init; } = new(2.6, 0.4, 0);

    public Point3 Scatterer { get; init; } = new(1.7, -1.1, 0);

    public TrueWall[] Walls { get; init; } = [];

    /// <summary>Pairs of walls, by index, in which the user is also mirrored in turn.</summary>
    public (int First, int Second)[] Doubles { get; init; } = [];

    public TrueStrip[] Strips { get; init; } = [];

    public double Cable { get; init; } = 0.7;

    public double Diffuse { get; init; } = 0.1;

    public int Snapshots { get; init; } = 1;

    /// <summary>Each element's true position less its stated one.</summary>
    public Func<Point3, Point3> Bend { get; init; } = _ => default;

    /// <summary>A further factor, by path, element and tone.</summary>
    public Func<int, int, int, Complex> Distortion { get; init; } = (_, _, _) => 1;

    /// <summary>The user, its images, and the scatterer, each with the way before it and its gain at 1 m.</summary>
    public (Point3 Position, double Before, double Gain)[] Sources =>
    [
        (User, 0, User.Length),
        .. Walls.Select(wall => (wall.Mirrored(User), 0.0, wall.Reflection * User.Length)),
        .. Doubles.Select(pair => (Walls[pair.Second].Mirrored(Walls[pair.First].Mirrored(User)), 0.0, 0.4 * User.Length)),
        (Scatterer, Scatterer.DistanceTo(User), 0.25 * Scatterer.Length),
    ];

    /// <summary>The reported path that is nearest to where the array can place a source.</summary>
    public PathEstimate Match(ChannelEstimate estimate, Point3 source) =>
        estimate.Paths.MinBy(path => path.Position?.DistanceTo(Apparent(source)) ?? double.MaxValue)!;

    public Point3 Apparent(Point3 source) =>
        Array.Positions.All(p => p.Z == 0) ? new(double.Hypot(source.X, source.Z), source.Y, 0) : source;

    /// <summary>The elements at which a reported visibility is not the geometric one.</summary>
    public int WrongElements(IReadOnlyList<double> visibility, Point3 source, int snapshot = 0) => Enumerable.Range(0, Array.Count)
        .Count(n => Strips.Any(strip => strip.At(snapshot).Hides(Array.Positions[n], source)) != visibility[n] < 0.5);

    /// <summary>Requires every path and no other, within four of its own error bars and <paramref name="metres"/>.</summary>
    public void AssertFound(ChannelEstimate estimate, double metres)
    {
        Assert.Equal(Sources.Length, estimate.Paths.Count);
        Assert.Same(estimate.User(), Match(estimate, User));
        foreach ((Point3 source, _, _) in Sources)
        {
            PathEstimate found = Match(estimate, source);
            Assert.InRange(found.Position!.Value.DistanceTo(Apparent(source)), 0, Math.Min(metres, 4 * found.PositionSigma!.Value));
        }
    }

    /// <summary>The channel at 20 dB.</summary>
    public ChannelData Channel(int seed = 1)
    {
        var random = new Random(seed);
        var sources = Sources;
        ChannelData channel = new ChannelData(Array, Frequencies, Snapshots) { AbsoluteDelays = Cable == 0 }.Changed((snapshot, n, k, _) =>
        {
            Point3 element = Array.Positions[n] + Bend(Array.Positions[n]);
            Complex sum = Scene.Gaussian(random) * 0.1;
            foreach ((int l, (Point3 source, double before, double gain)) in sources.Index())
            {
                double distance = source.DistanceTo(element), cycles = Frequencies[k] * (distance + before + Cable) / Physics.SpeedOfLight;
                sum += Strips.Aggregate(
                    Complex.FromPolarCoordinates(gain / distance, -2 * Math.PI * cycles) * Distortion(l, n, k),
                    (wave, strip) => wave * strip.At(snapshot).Transmission(element, source, Frequencies[k]));
            }

            return sum;
        });
        return Diffuse > 0 ? channel.WithDiffuse(Diffuse, User.Length + Cable, decay: 1.5, seed) : channel;
    }
}
