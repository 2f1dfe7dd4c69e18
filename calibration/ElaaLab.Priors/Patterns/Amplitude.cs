using System.Numerics;

namespace ElaaLab.Priors.Patterns;

/// <summary>A path's amplitude at one element (alpha): 1 if undisturbed, NaN if not measured.</summary>
/// <param name="Value">The measured amplitude.</param>
/// <param name="NoiseVariance">The variance of its error.</param>
internal readonly record struct Amplitude(Complex Value, double NoiseVariance)
{
    public static Amplitude Unknown => new(Complex.NaN, double.NaN);

    public bool IsKnown => Complex.IsFinite(Value) && double.IsFinite(NoiseVariance);

    /// <summary>
    /// Turns the amplitudes so that the visible ones lie around 1, since the phase of a bench drifts between two recordings.
    /// </summary>
    public static Amplitude[] Aligned(Amplitude[] amplitudes)
    {
        Complex sum = amplitudes.Where(a => a.IsKnown && a.Value.Magnitude > 0.5).Aggregate(Complex.Zero, (total, a) => total + a.Value);
        return [.. amplitudes.Select(a => a with { Value = a.Value * Complex.FromPolarCoordinates(1, -sum.Phase) })];
    }
}
