using System.Numerics;

namespace ElaaLab.Estimation.Tests.Support;

/// <summary>One true path. Its length is its range plus the way from the first path's source.</summary>
internal sealed record TruePath(Point3 Position, Complex Gain)
{
    /// <summary>The elements in the shadow, counted from 0.</summary>
    public Func<int, bool> Blocked { get; init; } = _ => false;

    /// <summary>A further factor, by element and tone.</summary>
    public Func<int, int, Complex> Distortion { get; init; } = (_, _) => 1;

    public static TruePath At(double range, double degrees, Complex gain, double elevation = 0) =>
        new(Point3.FromPolar(range, double.DegreesToRadians(degrees), double.DegreesToRadians(elevation)), gain);

    /// <summary>Blocks the elements from <paramref name="first"/> to <paramref name="last"/>, counted from 1.</summary>
    public TruePath Blocking(int first, int last) => this with { Blocked = n => n + 1 >= first && n + 1 <= last };
}

/// <summary>The paper's signal model in plain loops, sharing nothing with the estimator or the simulator.</summary>
internal sealed record Scene(ArrayGeometry Array, double[] Frequencies, params TruePath[] Paths)
{
    public static Scene Paper { get; } = new(
        ArrayGeometry.Line(100, 0.005),
        FrequencyGrid.Even(30e9, 30e9 + (3 * 720e3), 4),
        TruePath.At(10, 15, 1).Blocking(75, 80),
        TruePath.At(6, 50, new Complex(0, 0.7)).Blocking(11, 14),
        TruePath.At(7, -25, -0.5).Blocking(34, 38))
    { Snapshots = 4, FreshLeakage = true };

    public static Scene Wide { get; } = new(
        ArrayGeometry.Line(128, 0.005),
        FrequencyGrid.Even(30e9, 32e9, 101),
        TruePath.At(4, 15, 1).Blocking(70, 80),
        TruePath.At(3, 50, new Complex(0, 0.7)).Blocking(11, 22),
        TruePath.At(5, -25, -0.4).Blocking(40, 50))
    { SnrDb = 0 };

    public int Snapshots { get; init; } = 2;

    public double SnrDb { get; init; } = 10;

    public double Leakage { get; init; } = 0.05;

    public bool FreshLeakage { get; init; }

    public bool AbsoluteDelays { get; init; }

    public double CableLength { get; init; }

    public static Complex Gaussian(Random random) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-Math.Log(1 - random.NextDouble())), 2 * Math.PI * random.NextDouble());

    public double LengthOf(TruePath path) => path.Position.DistanceTo(Array.Centre) + path.Position.DistanceTo(Paths[0].Position);

    public ChannelData Channel(int seed = 1)
    {
        var random = new Random(seed);
        var channel = new ChannelData(Array, Frequencies, Snapshots) { AbsoluteDelays = AbsoluteDelays };
        foreach (ref Complex sample in channel.Samples)
        {
            sample = Gaussian(random) * Math.Pow(10, -SnrDb / 20);
        }

        foreach (TruePath path in Paths)
        {
            for (int n = 0; n < Array.Count; n++)
            {
                Add(channel, path, n, random);
            }
        }

        return channel;
    }

    public ChannelEstimate Estimate(int seed = 1, EstimatorOptions? options = null) =>
        new JointEstimator().Estimate(Channel(seed), options ?? new() { Threads = 1 });

    /// <summary>Requires every path, within four of its own error bars and <paramref name="metres"/>, with its shadow.</summary>
    public void AssertFound(ChannelEstimate estimate, double metres, int wrongElements = 1)
    {
        Assert.Equal(Paths.Length, estimate.Paths.Count);
        foreach (TruePath path in Paths)
        {
            PathEstimate found = estimate.Paths.MinBy(p => p.Position?.DistanceTo(path.Position) ?? double.MaxValue)!;
            Assert.InRange(found.Position!.Value.DistanceTo(path.Position), 0, Math.Min(metres, 4 * found.PositionSigma!.Value));
            Assert.InRange(Enumerable.Range(0, Array.Count).Count(n => path.Blocked(n) != found.Visibility[n] < 0.5), 0, wrongElements);
        }
    }

    private void Add(ChannelData channel, TruePath path, int element, Random random)
    {
        double range = path.Position.DistanceTo(Array.Centre), distance = path.Position.DistanceTo(Array.Positions[element]);
        double mean = Frequencies.Average(), length = LengthOf(path) + CableLength;
        Complex leak = Gaussian(random);
        for (int snapshot = 0; snapshot < Snapshots; snapshot++)
        {
            leak = FreshLeakage ? Gaussian(random) : leak;
            Complex amplitude = path.Gain * (range / distance) * (path.Blocked(element) ? leak * Math.Sqrt(Leakage) : 1);
            for (int k = 0; k < Frequencies.Length; k++)
            {
                double cycles = ((Frequencies[k] * (distance - range)) + ((Frequencies[k] - mean) * length)) / Physics.SpeedOfLight;
                Complex wave = Complex.FromPolarCoordinates(1, -2 * Math.PI * cycles);
                channel.Sweep(snapshot, element)[k] += amplitude * path.Distortion(element, k) * wave;
            }
        }
    }
}
