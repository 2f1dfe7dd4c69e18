namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// The power delay profile of noise and diffuse multipath, as in RiMAX: a floor, plus P / T exp(-(tau - tau_0) / T) from an onset
/// tau_0 on. It is the noise that a path meets at its own delay.
/// </summary>
/// <param name="Power">P: the diffuse power of one sample.</param>
/// <param name="Decay">T, in metres.</param>
/// <param name="Noise">The variance of one sample's white noise, after averaging the snapshots.</param>
/// <param name="Bins">The profile as the band shows it, on a grid of delays that repeats.</param>
/// <param name="Spacing">The step of that grid.</param>
internal sealed record DiffuseProfile(double Power, double Decay, double Noise, double[] Bins, double Spacing)
{
    /// <summary>Whether it decays so fast for this band that nearly all paths arrive within the same few resolutions.</summary>
    public required bool IsShort { get; init; }

    /// <summary>The profile's highest value, just after the onset.</summary>
    public double Peak { get; } = Bins.Max();

    /// <summary>The share of all delays that would hold the whole power, if it were everywhere at its peak.</summary>
    public double Occupancy { get; } = Bins.Average() / Bins.Max();

    /// <summary>The variance that noise and diffuse multipath give an amplitude measured at one element and delay.</summary>
    public double PowerAt(double delay) => Bins[(long)Math.Round(delay / Spacing) & (Bins.Length - 1)];
}
