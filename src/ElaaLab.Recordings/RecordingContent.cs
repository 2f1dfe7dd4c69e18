using System.Numerics;

namespace ElaaLab.Recordings;

/// <summary>Fills <paramref name="sweep"/> with one sweep, or with NaN if it was not measured.</summary>
internal delegate void SweepSource(int snapshot, int element, Span<Complex> sweep);

/// <summary>When a sweep was taken, and its place in the scan.</summary>
internal readonly record struct SweepStamp(DateTimeOffset Time, int Step);

/// <summary>A visit to the drift reference, made just before the sweep at its stamp's step.</summary>
internal sealed record ReferenceSweep(int Element, SweepStamp Stamp, Complex[] Trace);

/// <summary>
/// A recording on its way from a journal, an import or a file. Sweeps are fetched one at a time, so none need be in memory.
/// </summary>
internal sealed record RecordingContent(RecordingHeader Header, SweepSource Channel)
{
    /// <summary>The sweeps as the receiver delivered them, for each of the header's parameters.</summary>
    public IReadOnlyList<SweepSource> Raw { get; init; } = [];

    /// <summary>The stamp of a snapshot and element, or null where there is none.</summary>
    public Func<int, int, SweepStamp?>? Stamp { get; init; }

    public int ReferenceCount { get; init; }

    /// <summary>Fetches one of the visits to the drift reference, in the order in which they were made.</summary>
    public Func<int, ReferenceSweep>? Reference { get; init; }

    /// <summary>The calibration file that made the channel from the raw sweeps.</summary>
    public byte[]? CalibrationFile { get; init; }

    public ChannelData ReadChannel()
    {
        var channel = new ChannelData(Header.Geometry, Header.Frequencies, Header.Snapshots) { AbsoluteDelays = Header.AbsoluteDelays };
        for (int snapshot = 0; snapshot < Header.Snapshots; snapshot++)
        {
            for (int element = 0; element < Header.Geometry.Count; element++)
            {
                Channel(snapshot, element, channel.Sweep(snapshot, element));
            }
        }

        return channel;
    }
}
