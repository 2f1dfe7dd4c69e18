namespace ElaaLab.Estimation.Joint.Model;

/// <summary>A path's smooth envelope over the array, as antenna patterns give it, relative to the centre.</summary>
/// <param name="Values">The envelope at each element, or null if it is uniform.</param>
/// <param name="Parameters">How many real numbers were fitted to make it.</param>
internal sealed record Taper(RealVector? Values, int Parameters)
{
    public static Taper None { get; } = new(null, 0);

    public bool IsUniform => Values is null;

    public double this[int element] => Values is { } values ? values[element] : 1;
}
