namespace ElaaLab.Simulation;

/// <summary>Diffuse multipath: a Gaussian field from all sides, whose power decays exponentially after the line of sight.</summary>
public sealed record SceneDiffuse
{
    /// <summary>Its power in one sample over that of the unblocked line of sight at the array's centre, in dB.</summary>
    [Unit("dB"), Range(-100.0, 100.0)]
    public required double Power { get; init; }

    /// <summary>The delay over which its power falls by 1/e, in seconds.</summary>
    [Unit("s"), Range(1e-12, 1e-3)]
    public required double Decay { get; init; }
}
