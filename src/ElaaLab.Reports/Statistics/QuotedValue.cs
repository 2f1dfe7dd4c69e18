namespace ElaaLab.Reports.Statistics;

/// <summary>One of the <see cref="LargeScaleParameters"/> as a report names and defines it, in the unit that it shows.</summary>
internal sealed record QuotedValue(string Name, string Unit, Func<LargeScaleParameters, double?> Of, string Definition)
{
    public static IReadOnlyList<QuotedValue> All { get; } =
    [
        new("Path loss", "dB", p => p.PathLoss, "One over the mean power without the noise. The antennas' gains are in it."),
        new("Delay spread", "ns", p => 1e9 * p.DelaySpread, "RMS, of the measured profile down to 40 dB or to 3 dB above the noise."),
        new("Angular spread", "°", p => p.AngularSpread * 180 / Math.PI, "Circular, of the paths' angles, as in 3GPP TR 38.901."),
        new("Elevation spread", "°", p => p.ElevationSpread * 180 / Math.PI, "The same, of their elevations."),
        new("K-factor", "dB", p => p.KFactor, "The direct path over the other paths and the diffuse multipath."),
        new("K-factor from moments", "dB", p => p.MomentKFactor, "That of Rician fading with the same moments over the band."),
        new("Diffuse share", "%", p => 100 * p.DiffuseShare, "The diffuse multipath over itself and the paths."),
    ];

    public ElementSeries Along(ChannelStatistics statistics) =>
        new(Name, Unit, [.. statistics.Elements.Select(element => Of(element) ?? double.NaN)]);
}
