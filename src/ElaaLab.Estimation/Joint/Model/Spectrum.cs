using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>A path's response over frequency, beyond its delay, with a mean power of 1.</summary>
/// <param name="values">The response at each tone, or none if it is flat.</param>
/// <param name="parameters">How many real numbers were fitted to make it.</param>
internal sealed class Spectrum(Complex[] values, int parameters)
{
    public static Spectrum Flat { get; } = new([], 0);

    public Complex[] Values => values;

    public int Parameters => parameters;

    public bool IsFlat => values.Length == 0;

    public Complex this[int tone] => IsFlat ? Complex.One : values[tone];
}
