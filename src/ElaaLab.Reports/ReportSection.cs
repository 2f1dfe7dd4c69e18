using System.Numerics;

namespace ElaaLab.Reports;

/// <summary>One recording in a report, with its estimate if there is one.</summary>
public sealed record ReportSection
{
    /// <summary>A section on a recording, which must stay open until the section has been written.</summary>
    /// <exception cref="InputException">The estimate is of an array with another number of elements.</exception>
    public ReportSection(string name, RecordingContent recording, ChannelEstimate? estimate = null)
    {
        (Name, Recording, Estimate, Truth) = (name, recording, estimate, recording.Header.Truth);
        if (Paths.FirstOrDefault(path => path.Visibility.Count != Header.Geometry.Count) is { } other)
        {
            throw new InputException(
                $"{name} has {Header.Geometry.Count} elements and its estimate has {other.Visibility.Count}. Give it its own estimate.");
        }
    }

    /// <summary>A section on a channel in memory.</summary>
    /// <exception cref="InputException">The estimate is of an array with another number of elements.</exception>
    public ReportSection(string name, ChannelData channel, ChannelEstimate? estimate = null)
        : this(name, RecordingContent.Of(channel), estimate)
    {
    }

    /// <summary>Its heading, and the start of the names of its figures' files.</summary>
    public string Name { get; init; }

    /// <summary>The simulated paths to compare the estimate with. By default, those that the recording holds.</summary>
    public IReadOnlyList<PathTruth> Truth { get; init; }

    /// <summary>The statistics of the recording and its estimate, if they are at hand. Otherwise they are worked out.</summary>
    public ChannelStatistics? Statistics { get; init; }

    internal RecordingContent Recording { get; init; }

    internal ChannelEstimate? Estimate { get; init; }

    internal RecordingHeader Header => Recording.Header;

    internal IReadOnlyList<PathEstimate> Paths => Estimate?.Paths ?? [];

    /// <summary>Those of the recording, its devices and the estimate, each once.</summary>
    internal IReadOnlyList<string> Warnings =>
        [.. Header.Warnings.Concat(Header.Devices.Values.SelectMany(d => d.Warnings)).Concat(Estimate?.Warnings ?? []).Distinct()];

    internal ChannelStatistics FindStatistics(CancellationToken cancellation) =>
        Statistics ?? ChannelStatistics.Of(Recording, Estimate, cancellation);

    /// <summary>The fitted error of an element's port, or 1.</summary>
    internal Complex PortGain(int element) =>
        Estimate?.PortGains is { Count: > 0 } gains && Complex.IsFinite(gains[element]) ? gains[element] : 1;

    /// <summary>
    /// The simulated path that each estimated one stands for, or null. The closest directions pair off first. Range settles near ties,
    /// as between the user and its image in the far wall.
    /// </summary>
    internal PathTruth?[] MatchTruth()
    {
        const double FarthestMatch = 10 * Math.PI / 180, RadiansForRangeRatio = 0.1;
        var matches = new PathTruth?[Paths.Count];
        var pairs = from index in Enumerable.Range(0, Paths.Count)
                    from truth in Truth
                    let gap = AngleBetween(Paths[index].Direction, truth.Position - Header.Geometry.Centre)
                    where gap < FarthestMatch
                    let ratio = Paths[index].Range / truth.Position.DistanceTo(Header.Geometry.Centre) ?? 1
                    orderby gap + (RadiansForRangeRatio * Math.Abs(Math.Log(ratio)))
                    select (index, truth);
        foreach (var (index, truth) in pairs.Where(pair => matches[pair.index] is null && !matches.Contains(pair.truth)))
        {
            matches[index] = truth;
        }

        return matches;
    }

    private static double AngleBetween(Point3 a, Point3 b) => Math.Atan2(a.Cross(b).Length, a.Dot(b));
}
