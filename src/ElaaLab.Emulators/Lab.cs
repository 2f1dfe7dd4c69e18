namespace ElaaLab.Emulators;

/// <summary>What all the emulators of one bench share: the scene, where the antenna really is, and what goes wrong.</summary>
/// <param name="scene">What is measured.</param>
/// <param name="array">All the elements.</param>
/// <param name="channels">How many antennas the receiver has.</param>
/// <param name="interleaved">Whether consecutive elements are on consecutive channels. Otherwise each channel has a run of them.</param>
internal sealed class Lab(Scene scene, ArrayGeometry array, int channels = 1, bool interleaved = false)
{
    private readonly SimulatedBench bench = new(scene, array);
    private int sweeps;

    /// <summary>The array as a selector sees it: the first channel's elements.</summary>
    public ArrayGeometry Array { get; } = channels == 1
        ? array
        : new(array.Positions.Where((_, element) => interleaved ? element % channels == 0 : element < array.Count / channels));

    /// <summary>
    /// The trace in which each channel's antenna shows, such as <c>S31</c> or <c>b2/a1</c>. With none, one antenna is on port 2.
    /// </summary>
    public string[] AntennaTraces { get; set; } = [];

    public long Seed => scene.Seed;

    /// <summary>Where the first channel's antenna is at this moment, as the emulated selector has it; null if none is connected.</summary>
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
        return parameter =>
        {
            int channel = System.Array.IndexOf(AntennaTraces, parameter.Split(',')[0]);
            parameter = channel < 0 ? parameter : "S21";
            return standard is not null ? [.. frequencies.Select(frequency => standard(parameter, frequency))]
                : antenna is { } first && SimulatedBench.Parameters.Contains(parameter)
                ? bench.Sweep(new(0, number, AntennaOf(Math.Max(0, channel), first)), frequencies, parameter)
                : new Complex[frequencies.Count];
        };
    }

    /// <summary>A channel's antenna is as far from its element as the first channel's is from its own.</summary>
    private ArrayElement AntennaOf(int channel, ArrayElement first)
    {
        int element = interleaved ? (first.Index * channels) + channel : (channel * Array.Count) + first.Index;
        return new(element, first.Position + (array.Positions[element] - Array.Positions[first.Index]));
    }
}
