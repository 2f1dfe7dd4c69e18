namespace ElaaLab.Reports;

/// <summary>A recording's path loss, delay spread, angular spread, K-factor and diffuse share: for the whole array, and along it.</summary>
public sealed class ChannelStatistics
{
    private ChannelStatistics(ReportSection section, CancellationToken cancellation)
    {
        var sweeps = new SweepStatistics(section, cancellation);
        PathStatistics? paths = section.Paths.Count > 0 ? new(section, sweeps.Unexplained) : null;
        (Positions, Snapshots) = (section.Header.Geometry.Positions, sweeps.Snapshots);
        Overall = paths?.AddTo(sweeps.Overall, sweeps.Measured) ?? sweeps.Overall;

        var elements = new LargeScaleParameters[Positions.Count];
        Array.Fill(elements, new());
        foreach (int element in sweeps.Measured)
        {
            cancellation.ThrowIfCancellationRequested();
            elements[element] = paths?.AddTo(sweeps.At(element), element) ?? sweeps.At(element);
        }

        Elements = elements;
    }

    /// <summary>The values for the whole array.</summary>
    public LargeScaleParameters Overall { get; }

    /// <summary>The values at each element. All are null at one that was not measured.</summary>
    public IReadOnlyList<LargeScaleParameters> Elements { get; }

    /// <summary>Where each element is.</summary>
    public IReadOnlyList<Point3> Positions { get; }

    /// <summary>How many snapshots were read, from the first on. That is all of them unless the recording is very large.</summary>
    public int Snapshots { get; }

    /// <summary>Without an estimate there are only the path loss, the delay spread and the K-factor from moments.</summary>
    /// <exception cref="InputException">The recording is damaged, or the estimate is of another array.</exception>
    public static ChannelStatistics Of(
        RecordingContent recording, ChannelEstimate? estimate = null, CancellationToken cancellation = default) =>
        new(new("The recording", recording, estimate), cancellation);
}
