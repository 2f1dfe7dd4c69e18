namespace ElaaLab.Recordings;

/// <summary>Fills <paramref name="sweep"/> with one sweep, or with NaN if it was not measured. Indices count from 0.</summary>
public delegate void SweepSource(int snapshot, int element, Span<Complex> sweep);

/// <summary>When a sweep was taken, and its place in the scan.</summary>
/// <param name="Time">When it was taken.</param>
/// <param name="Step">How many sweeps came before it in the scan.</param>
public readonly record struct SweepStamp(DateTimeOffset Time, int Step);

/// <summary>A visit to the drift reference, made just before the sweep at its stamp's step.</summary>
/// <param name="Element">The index of the reference element.</param>
/// <param name="Stamp">When the visit was made.</param>
/// <param name="Trace">The raw sweep of the first parameter.</param>
public sealed record ReferenceSweep(int Element, SweepStamp Stamp, Complex[] Trace);

/// <summary>Where an import took the sweeps of an element from.</summary>
/// <param name="Source">The file or the array, and the place in it if it has several elements.</param>
/// <param name="Snapshot">The index of the first snapshot that it gave.</param>
/// <param name="Element">The index of the element.</param>
public sealed record SweepOrigin(string Source, int Snapshot, int Element);

/// <summary>
/// A recording on its way from a journal, an import or a file. Sweeps are fetched one at a time, so none need be in memory.
/// </summary>
/// <param name="Header">Everything but the sweeps.</param>
/// <param name="Channel">The sweeps to estimate from, with any calibration applied.</param>
public sealed record RecordingContent(RecordingHeader Header, SweepSource Channel)
{
    /// <summary>Everything but the sweeps. A copy may have another header, but not one of another shape.</summary>
    public RecordingHeader Header
    {
        get;
        init => field = (value.Snapshots, value.Geometry.Count, value.Frequencies.Count) is var shape
            && shape == (field.Snapshots, field.Geometry.Count, field.Frequencies.Count)
                ? value
                : throw new ArgumentException("The header must keep the sweeps' numbers of snapshots, elements and frequencies.");
    } = Header;

    /// <summary>The sweeps as the receiver delivered them, for each of the header's parameters.</summary>
    public IReadOnlyList<SweepSource> Raw { get; init; } = [];

    /// <summary>The stamp of a snapshot and element, or null where there is none.</summary>
    public Func<int, int, SweepStamp?>? Stamp { get; init; }

    /// <summary>The number of visits to the drift reference.</summary>
    public int ReferenceCount { get; init; }

    /// <summary>Fetches one of the visits to the drift reference, in the order in which they were made.</summary>
    public Func<int, ReferenceSweep>? Reference { get; init; }

    /// <summary>The calibration file that made the channel from the raw sweeps.</summary>
    public byte[]? CalibrationFile { get; init; }

    /// <summary>The sources of an import, each with its place.</summary>
    public IReadOnlyList<SweepOrigin> Origins { get; init; } = [];

    /// <summary>A channel in memory as a recording. Its samples are not copied.</summary>
    public static RecordingContent Of(ChannelData channel) => new(
        new(channel.Geometry, channel.Frequencies, channel.Snapshots) { AbsoluteDelays = channel.AbsoluteDelays },
        (snapshot, element, sweep) => channel.Sweep(snapshot, element).CopyTo(sweep));

    /// <summary>Reads the whole channel into memory.</summary>
    /// <exception cref="InputException">Its source is damaged, or it is too large to hold.</exception>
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
