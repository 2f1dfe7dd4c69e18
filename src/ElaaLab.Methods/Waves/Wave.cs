namespace ElaaLab.Methods.Waves;

/// <summary>One spherical wave, seen from the array's centre in the array's own frame.</summary>
/// <param name="Azimuth">The angle from the way the array faces (theta).</param>
/// <param name="Elevation">The angle out of the frame's plane.</param>
/// <param name="Curvature">One over the range, which is 0 for a plane wave.</param>
/// <param name="Length">The delay as a distance.</param>
/// <param name="Gain">The value at the array's centre and the mean frequency (g).</param>
internal readonly record struct Wave(double Azimuth, double Elevation, double Curvature, double Length, Complex Gain)
{
    /// <summary>The real unknowns of a wave: its members in order, with the gain as a real and an imaginary part.</summary>
    public const int Unknowns = 6;

    /// <summary>The first unknowns, which place the source.</summary>
    public const int PlaceUnknowns = 3;

    public const int CurvatureIndex = 2, LengthIndex = 3, GainIndex = 4;

    public Wave MovedBy(ReadOnlySpan<double> step) => new(
        Azimuth + step[0],
        Elevation + step[1],
        Curvature + step[CurvatureIndex],
        Length + step[LengthIndex],
        Gain + new Complex(step[GainIndex], step[GainIndex + 1]));
}
