using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// One path of a fit. At each element its amplitude is Gaussian: the mean is the gain times the wave where it is visible
/// and 0 where it is blocked, and the variance is the roughness, plus what the blocker causes.
/// </summary>
/// <param name="Wave">Its geometry.</param>
/// <param name="Gain">Its value at the centre (g).</param>
/// <param name="Shadow">Where it is visible.</param>
/// <param name="Roughness">The variance of g alpha everywhere: ripple, and paths at the same delay that are still missing.</param>
/// <param name="Leakage">The further variance of g alpha where it is blocked.</param>
internal sealed record FittedPath(Wave Wave, Complex Gain, Shadow Shadow, double Roughness, double Leakage)
{
    public Source Source => Wave.Source;

    /// <summary>Whether little but the path itself arrives at its delay.</summary>
    public bool IsNearlyClean => Roughness < 0.02 * Gain.Power();

    public ComplexLanes Mean(int block) => Wave[block].Amplitude * Gain * Shadow.Transmission(block);

    public Lanes LeakageVariance(int block) => Wave[block].Power * (Lanes.One - Shadow.Visible[block]) * Leakage;

    /// <summary>The variance that the blocker causes: leakage and diffraction.</summary>
    public Lanes ShadowVariance(int block) => LeakageVariance(block) + (Wave[block].Power * Shadow.Fringe(block) * Gain.Power());

    public Lanes Variance(int block) => new Lanes(Roughness) + ShadowVariance(block);

    /// <summary>The mean power with which the path reaches the measured elements, counting 0 where it is blocked.</summary>
    public double MeanPower(Observation data)
    {
        Lanes sum = Lanes.Zero;
        for (int block = 0; block < data.BlockCount; block++)
        {
            sum += Wave[block].Power * Shadow.Visible[block] * data.Present(block);
        }

        return Gain.Power() * Vector.Sum(sum) / data.Measured.Length;
    }
}
