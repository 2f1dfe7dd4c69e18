namespace ElaaLab.Reports;

/// <summary>
/// What a channel paper quotes, for an element or a whole array. What the data cannot tell is null. docs/reports.md has the definitions.
/// </summary>
public sealed record LargeScaleParameters
{
    /// <summary>One over the received power without the noise, in dB. The antennas' gains are in it.</summary>
    public double? PathLoss { get; init; }

    /// <summary>The RMS width of the measured power delay profile, in seconds.</summary>
    public double? DelaySpread { get; init; }

    /// <summary>The circular spread of the paths' angles of arrival, in radians.</summary>
    public double? AngularSpread { get; init; }

    /// <summary>The same for their elevations.</summary>
    public double? ElevationSpread { get; init; }

    /// <summary>The direct path's power over that of everything else but the noise, in dB.</summary>
    public double? KFactor { get; init; }

    /// <summary>The K-factor of Rician fading with the same second and fourth moments over the band, in dB.</summary>
    public double? MomentKFactor { get; init; }

    /// <summary>The diffuse multipath's share of the power, from 0 to 1.</summary>
    public double? DiffuseShare { get; init; }
}
