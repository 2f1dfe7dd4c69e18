using System.Numerics;

namespace ElaaLab.Estimation.Joint.Numerics;

/// <summary>Small functions of single numbers.</summary>
internal static class Scalars
{
    /// <summary>A product without the operator's slow care for infinities.</summary>
    public static Complex Times(this Complex value, double scale) => new(value.Real * scale, value.Imaginary * scale);

    /// <summary>The squared magnitude.</summary>
    public static double Power(this Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>The indices of the local minima of some values, lowest first, but for the middle one.</summary>
    public static IEnumerable<int> OtherMinima(double[] values) => Enumerable.Range(0, values.Length)
        .Where(i => i != values.Length / 2 && values[i] == values[Math.Max(0, i - 1)..Math.Min(values.Length, i + 2)].Min())
        .OrderBy(i => values[i]);

    /// <summary>Where a parabola through three evenly spaced values peaks, in steps from the middle one.</summary>
    public static double ParabolicPeak(double before, double middle, double after) =>
        2 * middle > before + after ? Math.Clamp((after - before) / (2 * ((2 * middle) - before - after)), -1, 1) : 0;
}
