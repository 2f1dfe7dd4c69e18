namespace ElaaLab.Emulators;

/// <summary>What all the emulators of one bench share: the scene, where the antenna really is, and what goes wrong.</summary>
internal sealed class Lab(Scene scene, ArrayGeometry array)
{
    private readonly SimulatedBench bench = new(scene, array);
    private int sweeps;

    public ArrayGeometry Array => array;

    public long Seed => scene.Seed;

    /// <summary>Where the receiver's antenna is at this moment, as the emulated selector has it; null if none is connected.</summary>
    public Func<ArrayElement?> Antenna { get; set; } = () => array[0];

    /// <summary>What the receiver shows of a parameter at a frequency while a calibration standard takes the antennas' place.</summary>
    public Func<string, double, Complex>? Standard { get; set; }

    /// <summary>Whether sweeps and moves take no time.</summary>
    public bool Instant { get; init; }

    public Faults Faults { get; init; } = new();

    /// <summary>The number of sweeps so far.</summary>
    public int Sweeps => sweeps;

    public TimeSpan Paced(double seconds) => Instant ? TimeSpan.Zero : TimeSpan.FromSeconds(seconds);

    /// <summary>Freezes the scene as it is now. The result gives any parameter of it, with noise of its own.</summary>
    public Func<string, Complex[]> Sweep(IReadOnlyList<double> frequencies)
    {
        ArrayElement? antenna = Antenna();
        int number = Interlocked.Increment(ref sweeps);
        Func<string, double, Complex>? standard = Standard;
        return parameter => standard is not null ? [.. frequencies.Select(frequency => standard(parameter, frequency))]
            : antenna is { } element && SimulatedBench.Parameters.Contains(parameter)
            ? bench.Sweep(new(0, number, element), frequencies, parameter)
            : new Complex[frequencies.Count];
    }
}
