namespace ElaaLab.Calibration.Models;

/// <summary>A standard's reflection as the analyser measured it, and as its kit defines it.</summary>
internal readonly record struct Reflection(Complex Measured, Complex Actual);

/// <summary>The three error terms of one analyser port at one frequency: measured = directivity + tracking G / (1 - match G).</summary>
internal readonly record struct PortErrors(Complex Directivity, Complex SourceMatch, Complex ReflectionTracking)
{
    public static readonly string[] Names = ["directivity", "source_match", "reflection_tracking"];

    public Complex[] Values => [Directivity, SourceMatch, ReflectionTracking];

    public bool IsUsable => Values.All(Complex.IsFinite) && ReflectionTracking.Magnitude > 1e-9 * Directivity.Magnitude;

    public static PortErrors From(ReadOnlySpan<Complex> values) => new(values[0], values[1], values[2]);

    /// <summary>
    /// Each standard gives measured = directivity + (G measured) match + G (tracking - directivity match), which is linear in its
    /// three unknowns. Differences between the standards remove the first.
    /// </summary>
    public static PortErrors Solve(Reflection first, Reflection second, Reflection third)
    {
        (Complex Product, Complex Actual, Complex Measured) LessThird(Reflection r) =>
            ((r.Actual * r.Measured) - (third.Actual * third.Measured), r.Actual - third.Actual, r.Measured - third.Measured);

        var (a, b) = (LessThird(first), LessThird(second));
        Complex determinant = (a.Product * b.Actual) - (b.Product * a.Actual);
        Complex match = ((a.Measured * b.Actual) - (b.Measured * a.Actual)) / determinant;
        Complex rest = ((a.Product * b.Measured) - (b.Product * a.Measured)) / determinant;
        Complex directivity = third.Measured - (third.Actual * ((third.Measured * match) + rest));
        return new(directivity, match, rest + (directivity * match));
    }

    /// <summary>The wave that returns from the device, for a unit wave from the source.</summary>
    public Complex Returned(Complex measured) => (measured - Directivity) / ReflectionTracking;

    public Complex Correct(Complex measured) => Returned(measured) / (1 + (SourceMatch * Returned(measured)));
}
