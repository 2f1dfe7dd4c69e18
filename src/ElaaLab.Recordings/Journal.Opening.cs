using System.Text.Json;
using ElaaLab.Recordings.Journals;

namespace ElaaLab.Recordings;

// Starts a journal, or replays one from its file.
public sealed partial class Journal
{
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
}
