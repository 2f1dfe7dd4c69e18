namespace ElaaLab;

/// <summary>Physical constants and relations, in SI units.</summary>
public static class Physics
{
    /// <summary>The speed of light in metres per second.</summary>
    public const double SpeedOfLight = 299_792_458.0;

    /// <summary>The phase in radians by which a wave of this frequency turns over one metre: 2 pi f / c.</summary>
    public static double Wavenumber(double frequency) => 2 * Math.PI * frequency / SpeedOfLight;
}
