using System.Numerics;

namespace ElaaLab.Estimation.Joint.Numerics;

/// <summary>Small functions of single numbers.</summary>
internal static class Scalars
{
    /// <summary>A product without the operator's slow care for infinities.</summary>
    public static Complex Times(this Complex value, double scale) => new(value.Real * scale, value.Imaginary * scale);

    /// <summary>The squared magnitude.</summary>
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>Where a parabola through three evenly spaced values peaks, in steps from the middle one.</summary>
    public static double ParabolicPeak(double before, double middle, double after) =>
        2 * middle > before + after ? Math.Clamp((after - before) / (2 * ((2 * middle) - before - after)), -1, 1) : 0;
}
