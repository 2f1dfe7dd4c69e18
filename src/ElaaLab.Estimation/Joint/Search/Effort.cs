namespace ElaaLab.Estimation.Joint.Search;

/// <summary>How hard to look.</summary>
/// <param name="Seeds">The number of peaks, over all patches, to follow across the array.</param>
/// <param name="Beam">The number of cells that a seed keeps each time its aperture doubles.</param>
/// <param name="Rivals">The number of distinct sources that a seed may end with.</param>
internal sealed record Effort(int Seeds, int Beam, int Rivals)
{
    public static Effort Quick { get; } = new(2, 12, 1);

    public static Effort Thorough { get; } = new(10, 48, 3);
}
