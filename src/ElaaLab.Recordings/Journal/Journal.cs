using System.Numerics;
using System.Text.Json;
using ElaaLab.Files;

namespace ElaaLab.Recordings;

/// <summary>
/// One point's sweeps on their way to a recording. Whatever was added survives a crash of the process once the call returns, and
/// a power cut once the flush that it began is over, which the next addition waits for. One thread adds; any may read.
/// </summary>
internal sealed class Journal : IDisposable
{
    public const int MaxSweeps = 10_000_000, MaxParameters = 16;

    private readonly JournalFile file;
    private readonly JournalIndex index;
    private readonly Lock gate = new();
    private readonly bool? calibrated;

    private Journal(JournalFile file, RecordingHeader header, bool? calibrated)
    {
        if (header.Snapshots < 1 || (long)header.Snapshots * header.Geometry.Count > MaxSweeps
            || header.Parameters.Count is < 1 or > MaxParameters)
        {
            throw new ArgumentException($"A journal holds up to {MaxSweeps} sweeps, of 1 to {MaxParameters} parameters.");
        }

        (this.file, this.calibrated, Header, index) = (file, calibrated, header, new(header));
        foreach (MeasurementWarning warning in header.WarningDetails)
        {
            index.Add(JournalNote.Of(warning));
        }
    }

    public RecordingHeader Header { get; }

    public byte[]? CalibrationFile { get; private set; }

    public int Count => index.Count;

    /// <summary>How many of its sweeps are known to be on the disk.</summary>
    public int FlushedCount { get; private set; }

    /// <summary>A warning for each loss to damage that a resumed run cannot make good.</summary>
    public IEnumerable<MeasurementWarning> Losses => JournalDamage.Warnings(file.Lost, CalibrationFile is null ? calibrated : false);

    public int NextStep => index.NextStep;

    public int? LastReferenceStep => index.References is [.., var last] ? last.Step : null;

    /// <summary>
    /// Makes a journal that appears under its name only once it holds its header and whatever <paramref name="fill"/> adds.
    /// </summary>
    public static Journal Create(string path, RecordingHeader header, byte[]? calibrationFile, Action<Journal>? fill = null)
    {
        OutputFile.Write(path, temporary =>
        {
            // No sweep can be read without the header, so damage to one copy must leave another.
            using JournalFile file = JournalFile.Create(temporary);
            var journal = new Journal(file, header, calibrationFile is not null);
            byte[] stored = JournalJson.Encode(header, calibrationFile is not null);
            file.Append(EntryKind.Header, stored);
            file.Append(EntryKind.Header, stored);
            if (calibrationFile is not null)
            {
                journal.AddCalibration(calibrationFile);
            }

            fill?.Invoke(journal);
            journal.Flush();
        });
        return Open(path, FileAccess.ReadWrite);
    }

    public static Journal Open(string path, FileAccess access = FileAccess.Read)
    {
        JournalFile file = JournalFile.Open(path, access);
        try
        {
            Journal journal = Replay(file, path);
            if (access == FileAccess.ReadWrite)
            {
                file.DropTornTail();
            }

            journal.FlushedCount = journal.Count;
            return journal;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public bool Has(int snapshot, int element) => index.OffsetOf(snapshot, element) != 0;

    public bool IsDueAgain(int snapshot, int element) => index.IsDueAgain(snapshot, element);

    /// <summary>Adds sweeps with one flush. A later sweep of a snapshot and element replaces an earlier one.</summary>
    public void Add(EntryKind kind, params IEnumerable<SweepEntry> sweeps)
    {
        Flush();
        foreach (SweepEntry sweep in sweeps)
        {
            long offset = file.Append(kind, sweep.Encode());
            Locked(() => index.Add(kind, sweep, offset));
        }

        file.BeginFlush();
    }

    public void Add(JournalNote note)
    {
        file.Append(EntryKind.Note, JournalJson.Encode(note));
        file.BeginFlush();
        Locked(() => index.Add(note));
    }

    public void AddCalibration(byte[] calibrationFile)
    {
        file.Append(EntryKind.Calibration, calibrationFile);
        file.BeginFlush();
        CalibrationFile = calibrationFile;
    }

    /// <summary>Waits until all that was added is on the disk.</summary>
    /// <exception cref="IOException">The disk refused it, or the journal is no longer under its name.</exception>
    public void Flush()
    {
        file.EndFlush();
        FlushedCount = Count;
    }

    /// <summary>Copies the journal, which works even after its file was deleted.</summary>
    public void CopyTo(string path) => OutputFile.Write(path, file.CopyTo);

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
                Reference = visit => ToReference(Read(references[visit])),
            };
        }
    }

    public void Dispose() => file.Dispose();

    private static ReferenceSweep ToReference(SweepEntry entry) => new(entry.Element, entry.Stamp, entry.Traces[0]);

    private static Journal Replay(JournalFile file, string path)
    {
        Journal? journal = null;
        foreach (var (offset, kind, payload) in file.Scan())
        {
            try
            {
                journal ??= kind == EntryKind.Header && JournalJson.DecodeHeader(payload) is var (header, calibrated)
                    ? new Journal(file, header, calibrated)
                    : null;
                journal?.Replay(offset, kind, payload);
            }
            catch (Exception error) when (error is JsonException or ArgumentException or InputException)
            {
                throw new InputException($"{path}: the entry at byte {offset} is not valid. {error.Message}", error);
            }
        }

        return journal ?? throw new InputException($"{path}: the journal's header is missing or damaged, so its sweeps cannot be read.");
    }

    private void Replay(long offset, EntryKind kind, byte[] payload)
    {
        switch (kind)
        {
            case EntryKind.Sweep or EntryKind.Reference:
                int traces = kind == EntryKind.Sweep ? Header.Parameters.Count : 1;
                if (payload.Length != SweepEntry.SizeOf(traces, Header.Frequencies.Count))
                {
                    throw new ArgumentException("The sweep has the wrong length.");
                }

                index.Add(kind, SweepEntry.Decode(payload, Header.Frequencies.Count), offset);
                break;
            case EntryKind.Note:
                index.Add(JournalJson.DecodeNote(payload));
                break;
            case EntryKind.Calibration:
                CalibrationFile = payload;
                break;
        }
    }

    private IEnumerable<MeasurementWarning> Gaps()
    {
        long wanted = (long)Header.Snapshots * Header.Geometry.Count;
        if (Count < wanted)
        {
            yield return new(WarningCodes.Unfinished, $"The run is unfinished: {Count} of {wanted} sweeps were measured, and the rest are NaN.");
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

    private void Locked(Action change)
    {
        lock (gate)
        {
            change();
        }
    }
}
