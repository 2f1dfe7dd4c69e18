namespace ElaaLab.Estimation;

/// <summary>
/// How blockage clusters, and what a blocked element still receives. The signs are the paper's: the energy is the sum
/// over edges of beta s s' plus the sum of gamma s, with s = +1 where the path is visible.
/// </summary>
public sealed record IsingPrior
{
    /// <summary>Shadows of about twenty elements, on a fair share of the array.</summary>
    public static IsingPrior Default { get; } = new();

    /// <summary>The couplings of every path, or of the scattered paths if <see cref="LineOfSight"/> is given.</summary>
    public IsingCouplings Couplings { get; init; } = new(-1.5, -0.05);

    /// <summary>Separate couplings for the line of sight.</summary>
    public IsingCouplings? LineOfSight { get; init; }

    /// <summary>The variance of the amplitude at a blocked element (sigma_b squared).</summary>
    public double BlockedVariance { get; init; } = 0.05;

    /// <summary>The variance of the amplitude at an element that sees the path (sigma_v squared).</summary>
    public double VisibleVariance { get; init; } = 1e-4;

    /// <summary>The element spacing in metres for which the couplings hold, or null if they hold for any.</summary>
    public double? Spacing { get; init; }
}
