namespace ElaaLab.Estimation.Joint.Search;

/// <summary>How widely to look for a path.</summary>
/// <param name="Delays">The number of delays at which each patch is searched.</param>
/// <param name="Peaks">The number of peaks, over all patches, to follow across the array.</param>
/// <param name="Beam">The number of cells that the beam search keeps each time its aperture doubles.</param>
/// <param name="Rivals">The number of distinct sources that one peak may lead to.</param>
internal sealed record SearchWidth(int Delays, int Peaks, int Beam, int Rivals)
{
    /// <summary>Enough for a path that stands clear of the rest.</summary>
    public static SearchWidth Quick { get; } = new(2, 2, 12, 1);

    /// <summary>Enough for a path that is blocked at a third of the array, beside another.</summary>
    public static SearchWidth Thorough { get; } = new(4, 10, 48, 3);
}
