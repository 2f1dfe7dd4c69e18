namespace ElaaLab;

/// <summary>Physical constants, in SI units.</summary>
public static class Physics
{
    /// <summary>The speed of light in metres per second.</summary>
    public const double SpeedOfLight = 299_792_458.0;
}
