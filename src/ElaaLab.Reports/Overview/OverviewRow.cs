namespace ElaaLab.Reports.Overview;

/// <summary>What an overview keeps of one recording. It holds nothing that grows with the elements or the tones.</summary>
internal sealed class OverviewRow
{
    public OverviewRow(ReportSection section, int number, string link)
    {
        (Number, Name, Link, Warnings) = (number, section.Name, link, section.Warnings.Count);
        (Paths, Explained, Statistics) = (section.Estimate?.Paths.Count, section.Estimate?.Explained, section.Statistics?.Overall ?? new());
        int[] elements = [.. Enumerable.Range(0, section.Header.Geometry.Count)];
        Time = elements.Min(element => section.Recording.Stamp?.Invoke(0, element)?.Time)?.UtcDateTime;
        if (section.Paths.FirstOrDefault(path => path.LineOfSight) is { } direct)
        {
            (User, UserSigma, UserCovariance) = (direct.Position, direct.PositionSigma, direct.PositionCovariance);
            Angle = direct.Angle;
            BlockedShare = (double)elements.Count(direct.IsBlockedAt) / elements.Length;
        }
    }

    /// <summary>Its place in the overview, from 1.</summary>
    public int Number { get; }

    public string Name { get; }

    /// <summary>The address of its page.</summary>
    public string Link { get; }

    /// <summary>When its first sweep was taken, in UTC.</summary>
    public DateTime? Time { get; }

    public int? Paths { get; }

    public double? Explained { get; }

    public Point3? User { get; }

    public double? UserSigma { get; }

    public IReadOnlyList<double>? UserCovariance { get; }

    /// <summary>The direct path's angle, in radians. A far user has this and no position.</summary>
    public double? Angle { get; }

    /// <summary>The share of the elements at which the direct path is blocked.</summary>
    public double? BlockedShare { get; }

    public LargeScaleParameters Statistics { get; }

    public int Warnings { get; }
}
