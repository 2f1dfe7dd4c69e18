using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Simulation;

/// <summary>A user, scatterers and what blocks them, as a campaign, a study or an emulator describes them.</summary>
internal sealed record Scene
{
    public long Seed { get; init; } = 1;

    /// <summary>The strongest path's power at the array's centre over the noise of one sample; null for no noise.</summary>
    [Unit("dB"), Range(-100.0, 300.0)]
    public double? Snr { get; init; } = 20;

    public required Source User { get; init; }

    [MaxLength(200)]
    public IReadOnlyList<Source> Scatterers { get; init; } = [];

    public Leakage Leakage { get; init; } = Leakage.Static;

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

    [MaxLength(20)]
    public IReadOnlyList<Screen> Screens { get; init; } = [];

    /// <summary>The names of the points at which nothing is blocked.</summary>
    public IReadOnlyList<string> ClearAt { get; init; } = [];

    /// <summary>The user, then the scatterers.</summary>
    public IReadOnlyList<Source> Sources => [User, .. Scatterers];

    public double NoiseVariance => Snr is { } snr ? Sources.Max(s => s.Gain * s.Gain) * Math.Pow(10, -snr / 10) : 0;

    public Scene WithoutBlockage() => this with
    {
        User = User with { Blocked = [], Ising = null },
        Scatterers = [.. Scatterers.Select(s => s with { Blocked = [], Ising = null })],
        Ising = null,
        BlockedShare = 0,
        Screens = [],
    };
}

/// <summary>What a blocked element receives from one snapshot to the next.</summary>
internal enum Leakage
{
    /// <summary>The same, as behind a blocker that stands still.</summary>
    Static,

    /// <summary>A new draw, as in the paper.</summary>
    Fresh,
}
