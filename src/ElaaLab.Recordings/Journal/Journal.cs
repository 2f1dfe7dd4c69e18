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

    private Journal(JournalFile file, RecordingHeader header)
    {
        if (header.Snapshots < 1 || (long)header.Snapshots * header.Geometry.Count > MaxSweeps
            || header.Parameters.Count is < 1 or > MaxParameters)
        {
            throw new ArgumentException($"A journal holds up to {MaxSweeps} sweeps, of 1 to {MaxParameters} parameters.");
        }

        this.file = file;
        Header = header;
        index = new(header);
    }

    public RecordingHeader Header { get; }

    public byte[]? CalibrationFile { get; private set; }

    public int Count => index.Count;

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
            file.Append(EntryKind.Header, JournalJson.Encode(header));
            file.Append(EntryKind.Header, JournalJson.Encode(header));
            if (calibrationFile is not null)
            {
                file.Append(EntryKind.Calibration, calibrationFile);
            }

            fill?.Invoke(new Journal(file, header));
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

    /// <summary>The uncalibrated sweeps, readable for as long as the journal is open.</summary>
    public RecordingContent Content()
    {
        lock (gate)
        {
            string[] damage = file.DamagedStretches == 0
                ? []
                : [$"The journal was damaged in {file.DamagedStretches} place(s), and the entries there were passed over."];
            var header = Header with { Warnings = [.. Header.Warnings, .. index.Warnings], Events = [.. index.Events, .. damage] };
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
                journal ??= kind == EntryKind.Header ? new Journal(file, JournalJson.DecodeHeader(payload)) : null;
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
