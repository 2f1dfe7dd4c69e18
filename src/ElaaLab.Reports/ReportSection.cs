using ElaaLab.Estimation;
using ElaaLab.Recordings;

namespace ElaaLab.Reports;

/// <summary>One recording in a report, with its estimate if there is one.</summary>
internal sealed record ReportSection(string Name, RecordingContent Recording, ChannelEstimate? Estimate)
{
    public RecordingHeader Header => Recording.Header;

    public IReadOnlyList<PathEstimate> Paths => Estimate?.Paths ?? [];

    /// <summary>The simulated path that each estimated one stands for, or null. The closest directions pair off first.</summary>
    public PathTruth?[] MatchTruth()
    {
        const double FarthestMatch = 10 * Math.PI / 180;
        var matches = new PathTruth?[Paths.Count];
        var pairs = from index in Enumerable.Range(0, Paths.Count)
                    from truth in Header.Truth
                    let gap = AngleBetween(Paths[index].Direction, truth.Position - Header.Geometry.Centre)
                    where gap < FarthestMatch
                    orderby gap
                    select (index, truth);
        foreach (var (index, truth) in pairs.Where(pair => matches[pair.index] is null && !matches.Contains(pair.truth)))
        {
            matches[index] = truth;
        }

        return matches;
    }

    private static double AngleBetween(Point3 a, Point3 b) => Math.Atan2(a.Cross(b).Length, a.Dot(b));
}
