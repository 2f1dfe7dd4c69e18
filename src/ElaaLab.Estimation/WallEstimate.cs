namespace ElaaLab.Estimation;

/// <summary>A flat surface that mirrors the user: a wall, the floor or the ceiling.</summary>
public sealed record WallEstimate
{
    /// <summary>Its point nearest the user, halfway to the user's image.</summary>
    public required Point3 Point { get; init; }

    /// <summary>
    /// The unit vector from it towards the user. It is null if the array cannot orient the surface, as a line cannot a floor.
    /// <see cref="Point"/> is then only halfway to where the image is reported.
    /// </summary>
    public required Point3? Normal { get; init; }

    /// <summary>The standard error of <see cref="Point"/>, in metres.</summary>
    public required double Sigma { get; init; }

    /// <summary>The paths that it reflects, as indices into <see cref="ChannelEstimate.Paths"/>.</summary>
    public required IReadOnlyList<int> Paths { get; init; }
}
