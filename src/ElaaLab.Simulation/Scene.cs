namespace ElaaLab.Simulation;

/// <summary>A user, scatterers, walls and what blocks them, as a campaign, a study or an emulator describes them.</summary>
public sealed record Scene
{
    /// <summary>Sets everything that is drawn: phases, blockage, leakage and noise.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The strongest path's power at the array's centre over the noise of one sample, in dB; null for no noise.</summary>
    [Unit("dB"), Range(-100.0, 300.0)]
    public double? Snr { get; init; } = 20;

    /// <summary>The transmitter, whose path is the line of sight.</summary>
    public required SceneSource User { get; init; }

    /// <summary>The points that each add a path.</summary>
    [MaxLength(200)]
    public IReadOnlyList<SceneSource> Scatterers { get; init; } = [];

    /// <summary>The planes that bound a convex room. Each adds the user's images in it as paths.</summary>
    [MaxLength(20)]
    public IReadOnlyList<SceneWall> Walls { get; init; } = [];

    /// <summary>How many walls a path may meet.</summary>
    [Range(0, 3)]
    public int Bounces { get; init; } = 1;

    /// <summary>The room's diffuse multipath, which nothing blocks; null for none.</summary>
    public SceneDiffuse? Diffuse { get; init; }

    /// <summary>Whether the leakage at blocked elements changes between snapshots.</summary>
    public LeakageKind Leakage { get; init; } = LeakageKind.Static;

    /// <summary>The variance of the amplitude at a blocked element (sigma_b squared).</summary>
    [Range(0.0, 1.0)]
    public double BlockedVariance { get; init; } = 0.05;

    /// <summary>The variance of the amplitude at an element that sees the path (sigma_v squared).</summary>
    [Range(0.0, 1.0)]
    public double VisibleVariance { get; init; }

    /// <summary>Draws blockage for each path that has no prior of its own, afresh at each point.</summary>
    public IsingDraw? Ising { get; init; }

    /// <summary>Blocks one stretch of this share of the elements for each path, at a random place.</summary>
    [Range(0.0, 1.0)]
    public double BlockedShare { get; init; }

    /// <summary>Objects that block paths, with diffraction at their edges.</summary>
    [MaxLength(20)]
    public IReadOnlyList<SceneScreen> Screens { get; init; } = [];

    /// <summary>The names of the points at which nothing is blocked.</summary>
    public IReadOnlyList<string> ClearAt { get; init; } = [];

    /// <summary>The user, then the scatterers.</summary>
    public IReadOnlyList<SceneSource> Sources => [User, .. Scatterers];

    /// <summary>The noise power of one sample.</summary>
    public double NoiseVariance => Snr is { } snr ? Sources.Max(s => s.Gain * s.Gain) * Math.Pow(10, -snr / 10) : 0;

    /// <summary>The same scene with nothing in the way, as for a reference recording.</summary>
    public Scene WithoutBlockage() => this with
    {
        User = User with { Blocked = [], Ising = null },
        Scatterers = [.. Scatterers.Select(s => s with { Blocked = [], Ising = null })],
        Ising = null,
        BlockedShare = 0,
        Screens = [],
    };

    /// <summary>
    /// Measures the scene with an array, at frequencies in Hz. <paramref name="absoluteDelays"/> tells an estimator that a delay is a
    /// distance through the air. For cables, or for several points, use a <see cref="SimulatedBench"/>.
    /// </summary>
    /// <exception cref="InputException">A value is out of range, or the scene does not fit the array.</exception>
    public SimulatedChannel Simulate(
        ArrayGeometry array, IReadOnlyList<double> frequencies, int snapshots = 1, bool absoluteDelays = false) =>
        new(this, new(this, array, snapshots), frequencies, absoluteDelays);
}
