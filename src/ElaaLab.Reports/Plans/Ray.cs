namespace ElaaLab.Reports.Plans;

/// <summary>A path as a floor plan draws it.</summary>
/// <param name="Index">Its place among the estimate's paths.</param>
/// <param name="Path">The path.</param>
/// <param name="Points">Its way back from the array's centre, as far as that is known.</param>
/// <param name="ReachesUser">Whether the way ends at the user. Otherwise it ends at the path's source, or is the centre alone.</param>
internal sealed record Ray(int Index, PathEstimate Path, IReadOnlyList<Point3> Points, bool ReachesUser)
{
    public bool HasBounces => Path.Bounces.Count > 0;

    /// <summary>The user, scatterer or image to mark. An image needs no mark where the bounces show the real way.</summary>
    public Point3? Source => HasBounces ? null : Path.Position;

    public static Ray Of(int index, PathEstimate path, Point3 centre, Point3? user)
    {
        Point3[] turns = path.Bounces.Count > 0 ? [.. path.Bounces.Reverse()] : path.Position is { } source ? [source] : [];
        bool goesOn = user is not null && (path.Bounces.Count > 0 || (path.KnownKind() == PathKind.Scatterer && turns.Length > 0));
        return new(index, path, goesOn ? [centre, .. turns, user!.Value] : [centre, .. turns], goesOn || path.LineOfSight);
    }
}
