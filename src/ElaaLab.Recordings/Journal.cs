using System.Text.Json;
using ElaaLab.Plugins;
using ElaaLab.Recordings.Journals;

namespace ElaaLab.Recordings;

/// <summary>
/// One point's sweeps on their way to a recording. Whatever was added survives a crash of the process once the call returns, and
/// a power cut once the flush that it began is over, which the next addition waits for. One thread adds; any may read.
/// </summary>
public sealed class Journal : IDisposable
{
    /// <summary>The most sweeps in a journal: its snapshots times its elements.</summary>
    public const int MaxSweeps = 10_000_000;

    /// <summary>The most traces in a sweep.</summary>
    public const int MaxParameters = 16;

    private readonly JournalFile file;
    private readonly JournalIndex index;
    private readonly Lock gate = new();
    private readonly bool? calibrated;

    private Journal(JournalFile file, RecordingHeader header, bool? calibrated)
    {
        if (header.Snapshots < 1 || (long)header.Snapshots * header.Geometry.Count > MaxSweeps
            || header.Parameters.Count is < 1 or > MaxParameters)
        {
            throw new ArgumentException($"A journal holds up to {MaxSweeps} sweeps, and its header names 1 to {MaxParameters} Parameters.");
        }

        (this.file, this.calibrated, Header, index) = (file, calibrated, header, new(header));
        foreach (MeasurementWarning warning in header.WarningDetails)
        {
            index.Add(JournalNote.Of(warning));
        }
    }

    /// <summary>The header that it was started with.</summary>
    public RecordingHeader Header { get; }

    /// <summary>The content of the calibration file that is to be applied, if any.</summary>
    public byte[]? CalibrationFile { get; private set; }

    /// <summary>How many pairs of snapshot and element have a sweep.</summary>
    public int Count => index.Count;

    /// <summary>How many of its sweeps are known to be on the disk.</summary>
    public int FlushedCount { get; private set; }

    /// <summary>A warning for each loss to damage that a resumed run cannot make good.</summary>
    public IEnumerable<MeasurementWarning> Losses => JournalDamage.Warnings(file.Lost, CalibrationFile is null ? calibrated : false);

    /// <summary>One more than the highest step of any sweep.</summary>
    public int NextStep => index.NextStep;

    /// <summary>The step of the last visit to the drift reference, if any.</summary>
    public int? LastReferenceStep => index.References is [.., var last] ? last.Step : null;

    /// <summary>Whether a file exists and begins as a journal does.</summary>
    public static bool IsJournal(string path) => JournalFile.IsJournal(path);

    /// <summary>About how many bytes a sweep of so many traces and frequencies takes, in a journal or in a recording.</summary>
    public static long SweepBytes(int traces, int frequencies) => SweepEntry.SizeOf(traces, frequencies);

    /// <summary>Starts an empty journal, which appears once it holds its header. To go on with one, <see cref="Open"/> it.</summary>
    /// <exception cref="IOException">The file exists.</exception>
    /// <exception cref="ArgumentException">The header has no parameters, or is past a limit.</exception>
    public static Journal Create(string path, RecordingHeader header, byte[]? calibrationFile = null) =>
        Create(path, header, calibrationFile, _ => { });

    /// <summary>Turns a recording back into a journal, to measure some of it again. The file appears only once it is complete.</summary>
    /// <exception cref="ArgumentException">The recording lacks its raw sweeps.</exception>
    public static Journal FromRecording(string path, RecordingContent content, byte[]? calibrationFile = null) =>
        Create(path, content.Header, calibrationFile, journal =>
        {
            journal.Add(EntryKind.Sweep, SweepEntry.AllOf(content));
            journal.Add(EntryKind.Reference, Enumerable.Range(0, content.ReferenceCount).Select(n => content.Reference!(n))
                .Select(visit => new SweepEntry(0, visit.Element, visit.Stamp, [visit.Trace])));
            content.Header.Events.ToList().ForEach(text => journal.AddEvent(text));
        });

    /// <summary>Opens a journal. It may be read while another process adds to it; to add to it here, ask to read and write.</summary>
    /// <exception cref="InputException">The file is no journal, is from a later release, or has lost its header.</exception>
    public static Journal Open(string path, FileAccess access = FileAccess.Read) =>
        Ownership.Transfer(JournalFile.Open(path, access), file =>
        {
            Journal journal = Replay(file, path);
            if (access == FileAccess.ReadWrite)
            {
                file.DropTornTail();
            }

            journal.FlushedCount = journal.Count;
            return journal;
        });

    /// <summary>Whether it holds a sweep. Both indices count from 0.</summary>
    public bool Has(int snapshot, int element) => index.OffsetOf(snapshot, element) != 0;

    /// <summary>Whether a sweep must be taken again, on request or after a break.</summary>
    public bool IsDueAgain(int snapshot, int element) => index.IsDueAgain(snapshot, element);

    /// <summary>Adds sweeps that were taken just now, with one flush. Each replaces any earlier one of its snapshot and element.</summary>
    /// <exception cref="ArgumentException">A sweep does not suit the header.</exception>
    public void AddSweeps(params IEnumerable<(SweepRequest Request, Sweep Sweep)> sweeps) =>
        Add(EntryKind.Sweep, sweeps.Select(taken => Entry(taken.Request, taken.Sweep.Traces)));

    /// <summary>Adds a visit to the drift reference that was made just now. Only its first trace is kept.</summary>
    /// <exception cref="ArgumentException">The sweep does not suit the header.</exception>
    public void AddReference(SweepRequest request, Sweep sweep) => Add(EntryKind.Reference, Entry(request, [sweep.Traces[0]]));

    /// <summary>Adds a warning. Those with the same text become one, which lists their elements until they are measured again.</summary>
    public void AddWarning(MeasurementWarning warning) => Add(JournalNote.Of(warning));

    /// <summary>Adds a sentence about something that happened, and the indices of the elements that it concerns.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The array has no such element.</exception>
    public void AddEvent(string text, params IReadOnlyList<int> elements) => Add(new JournalNote(NoteKind.Event, text, elements));

    /// <summary>Makes elements due again, by index, until they are measured in a step past those of the first pass.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The array has no such element.</exception>
    public void MarkDueAgain(params IReadOnlyList<int> elements) =>
        Add(new JournalNote(NoteKind.MeasureAgain, "Measured again on request.", elements));

    /// <summary>Notes that a scan goes on after a break. The sweeps since the last visit to the drift reference become due again.</summary>
    public void MarkResumed() => Add(new JournalNote(
        NoteKind.Event, $"Resumed at {DateTimeOffset.UtcNow:u} with {Count} sweeps.", [], JournalNote.ResumedCode));

    /// <summary>Stores the content of a calibration file, in place of any earlier one.</summary>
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
                Reference = visit => Read(references[visit]).AsReference(),
            };
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => file.Dispose();

    internal void Add(EntryKind kind, params IEnumerable<SweepEntry> sweeps)
    {
        Flush();
        foreach (SweepEntry sweep in sweeps)
        {
            // An entry that does not suit the header would make the whole journal unreadable, so it is never written.
            index.Slot(sweep.Snapshot, sweep.Element);
            if (sweep.Traces.Count != TracesIn(kind) || sweep.Traces.Any(trace => trace.Length != Header.Frequencies.Count))
            {
                throw new ArgumentException($"A sweep needs {TracesIn(kind)} trace(s) of {Header.Frequencies.Count} values.");
            }

            long offset = file.Append(kind, sweep.Encode());
            Locked(() => index.Add(kind, sweep, offset));
        }

        file.BeginFlush();
    }

    private void Add(JournalNote note)
    {
        note.Elements.ToList().ForEach(element => index.Slot(0, element));
        file.Append(EntryKind.Note, JournalJson.Encode(note));
        file.BeginFlush();
        Locked(() => index.Add(note));
    }

    private int TracesIn(EntryKind kind) => kind == EntryKind.Sweep ? Header.Parameters.Count : 1;

    private static Journal Create(string path, RecordingHeader header, byte[]? calibrationFile, Action<Journal> fill)
    {
        OutputFile.Write(File.Exists(path) ? throw new IOException($"{path} exists. Open it, or choose another name.") : path, temporary =>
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

            fill(journal);
            journal.Flush();
        });
        return Open(path, FileAccess.ReadWrite);
    }

    private static SweepEntry Entry(SweepRequest request, IReadOnlyList<Complex[]> traces) =>
        new(request.Snapshot, request.Element.Index, new(DateTimeOffset.UtcNow, request.Step), traces);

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
                if (payload.Length != SweepEntry.SizeOf(TracesIn(kind), Header.Frequencies.Count))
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

    private void Locked(Action change)
    {
        lock (gate)
        {
            change();
        }
    }
}
