using ElaaLab.Recordings.Journals;

namespace ElaaLab.Recordings;

// Reads a journal back as the content of a recording.
public sealed partial class Journal
{
    /// <summary>The uncalibrated sweeps, readable for as long as the journal is open.</summary>
    public RecordingContent Content()
    {
        lock (gate)
        {
            var header = Header with
            {
                WarningDetails = [.. index.Warnings, .. Losses, .. Gaps()],
                Events = [.. index.Events, .. JournalDamage.Events(file.Lost)],
            };
            SweepSource[] raw = [.. Enumerable.Range(0, Header.Parameters.Count).Select(SourceOf)];
            long[] references = [.. index.References.Select(r => r.Offset)];
            return new(header, raw[0])
            {
                Raw = raw,
                Stamp = (snapshot, element) => Fetch(snapshot, element)?.Stamp,
                ReferenceCount = references.Length,
                Reference = visit => Read(references[visit]).AsReference(),
            };
        }
    }

    private IEnumerable<MeasurementWarning> Gaps()
    {
        long wanted = (long)Header.Snapshots * Header.Geometry.Count;
        if (Count < wanted && !EndedEarly)
        {
            yield return new(
                WarningCodes.Unfinished, $"The run is unfinished: {Count} of {wanted} sweeps were measured, and the rest are NaN.");
        }

        if (ElementRange.Runs(index.UnreferencedElements) is [_, ..] elements)
        {
            const string Text = "The run was cut off before the next visit to the drift reference, so the phase is in doubt.";
            yield return new(WarningCodes.Unfinished, Text) { Elements = elements };
        }
    }

    private SweepSource SourceOf(int parameter) => (snapshot, element, sweep) =>
    {
        if (Fetch(snapshot, element) is { } entry)
        {
            entry.Traces[parameter].CopyTo(sweep);
        }
        else
        {
            sweep.Fill(Complex.NaN);
        }
    };

    private SweepEntry? Fetch(int snapshot, int element) => index.OffsetOf(snapshot, element) is not 0 and var offset ? Read(offset) : null;

    private SweepEntry Read(long offset) => SweepEntry.Decode(file.Read(offset), Header.Frequencies.Count);
}
