using System.Runtime.InteropServices;

namespace ElaaLab.Recordings.Journals;

/// <summary>
/// A sweep as the journal stores it: snapshot, element and step as int32, the time as int64 ticks of 100 ns since the
/// year 1 in UTC, then each trace as pairs of float64. Every platform of .NET that we run on is little-endian.
/// </summary>
internal sealed record SweepEntry(int Snapshot, int Element, SweepStamp Stamp, IReadOnlyList<Complex[]> Traces)
{
    private const int HeadSize = 20, SampleSize = 16;

    public static long SizeOf(int traces, int points) => HeadSize + ((long)traces * points * SampleSize);

    /// <summary>The raw sweeps of a recording that have a stamp.</summary>
    public static IEnumerable<SweepEntry> AllOf(RecordingContent content) =>
        from snapshot in Enumerable.Range(0, content.Header.Snapshots)
        from element in Enumerable.Range(0, content.Header.Geometry.Count)
        let stamp = content.Stamp?.Invoke(snapshot, element)
        where stamp is not null
        select new SweepEntry(snapshot, element, stamp.Value, [.. content.Raw.Select(source =>
        {
            var trace = new Complex[content.Header.Frequencies.Count];
            source(snapshot, element, trace);
            return trace;
        })]);

    public static SweepEntry Decode(byte[] payload, int points)
    {
        using var reader = new BinaryReader(new MemoryStream(payload));
        var (snapshot, element, step, ticks) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64());
        var traces = new Complex[(payload.Length - HeadSize) / (points * SampleSize)][];
        for (int i = 0; i < traces.Length; i++)
        {
            reader.ReadExactly(MemoryMarshal.AsBytes((traces[i] = new Complex[points]).AsSpan()));
        }

        return new(snapshot, element, new(new DateTimeOffset(ticks, TimeSpan.Zero), step), traces);
    }

    public ReferenceSweep AsReference() => new(Element, Stamp, Traces[0]);

    public byte[] Encode()
    {
        var payload = new byte[SizeOf(Traces.Count, Traces[0].Length)];
        using var writer = new BinaryWriter(new MemoryStream(payload));
        writer.Write(Snapshot);
        writer.Write(Element);
        writer.Write(Stamp.Step);
        writer.Write(Stamp.Time.UtcTicks);
        foreach (Complex[] trace in Traces)
        {
            writer.Write(MemoryMarshal.AsBytes(trace.AsSpan()));
        }

        return payload;
    }
}
