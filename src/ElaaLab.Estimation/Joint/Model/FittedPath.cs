using System.Numerics;
using System.Runtime.CompilerServices;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// One path of a fit. Its amplitude g alpha h at each element is Gaussian, as in the paper's p(alpha | b). The mean is g h where it
/// is visible and 0 where it is blocked. The variance is the ripple, plus what the blocker causes.
/// </summary>
/// <param name="Wave">Its geometry (h).</param>
/// <param name="Gain">Its value at the centre (g).</param>
/// <param name="Shadow">Where it is visible (b).</param>
/// <param name="Ripple">
/// The variance at every element (|g|^2 sigma_v^2). It holds whatever else arrives at this delay: diffuse multipath, errors of the
/// ports, and paths that are still missing.
/// </param>
/// <param name="Leakage">The further variance where it is blocked (|g|^2 (sigma_b^2 - sigma_v^2)).</param>
internal sealed record FittedPath(Wave Wave, Complex Gain, Shadow Shadow, double Ripple, double Leakage)
{
    /// <summary>A path is clean if its ripple is 17 dB or more below it.</summary>
    private const double CleanRipple = 0.02;

    // Several threads may fill these at once. A reference is written whole, and a nullable struct is not.
    private StrongBox<ComplexVector>? mean;
    private StrongBox<RealVector>? variance, leakageVariance;

    /// <summary>A copy computes its own mean and variances.</summary>
    private FittedPath(FittedPath other) => (Wave, Gain, Shadow, Ripple, Leakage, IsHeldInPlane) =
        (other.Wave, other.Gain, other.Shadow, other.Ripple, other.Leakage, other.IsHeldInPlane);

    public Source Source => Wave.Source;

    /// <summary>Whether refinement keeps the source in the plane of a ring or an arc.</summary>
    public bool IsHeldInPlane { get; init; }

    /// <summary>Whether little but the path itself arrives at its delay.</summary>
    public bool IsClean => Ripple < CleanRipple * Gain.Power();

    /// <summary>g h: the amplitude if nothing were in the way.</summary>
    public ComplexVector Unblocked => Wave.Amplitude * Gain;

    public ComplexVector Mean => (mean ??= new(Shadow.Transmission is { } behind ? Unblocked * behind : Unblocked * Shadow.Visible)).Value;

    public RealVector Variance => (variance ??= new(ShadowVariance + Ripple)).Value;

    public RealVector LeakageVariance => (leakageVariance ??= new(Wave.Power * Shadow.Blocked * Leakage)).Value;

    /// <summary>The variance that the blocker causes: leakage and diffraction.</summary>
    public RealVector ShadowVariance =>
        Shadow.FringeVariance is { } fringes ? LeakageVariance + (Wave.Power * fringes * Gain.Power()) : LeakageVariance;

    /// <summary>The mean power with which the path reaches the measured elements, counting 0 where it is blocked.</summary>
    public double MeanPower(Observation data) => Gain.Power() * (Wave.Power * Shadow.Visible).Dot(data.Present) / data.Measured.Length;
}
