using ElaaLab.Plugins;
using ElaaLab.Recordings.Journals;

namespace ElaaLab.Recordings;

/// <summary>
/// One point's sweeps on their way to a recording. Whatever was added survives a crash of the process once the call returns, and
/// a power cut once the flush that it began is over, which the next addition waits for. One thread adds; any may read.
/// </summary>
public sealed partial class Journal : IDisposable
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

    /// <summary>The passes that were begun, if the scan is made in passes.</summary>
    public IReadOnlyList<ScanPass> Passes => index.Passes;

    /// <summary>Whether it has the warning <see cref="WarningCodes.EndedEarly"/>, which a further pass lifts.</summary>
    public bool EndedEarly => index.EndedEarly;

    /// <summary>Whether a file exists and begins as a journal does.</summary>
    public static bool IsJournal(string path) => JournalFile.IsJournal(path);

    /// <summary>About how many bytes a sweep of so many traces and frequencies takes, in a journal or in a recording.</summary>
    public static long SweepBytes(int traces, int frequencies) => SweepEntry.SizeOf(traces, frequencies);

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

    /// <summary>Makes elements due again, by index, until they are measured in a step past the end of the scan.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The array has no such element.</exception>
    public void MarkDueAgain(params IReadOnlyList<int> elements) =>
        Add(new JournalNote(NoteKind.MeasureAgain, "Measured again on request.", elements));

    /// <summary>Notes a pass before it is measured, so that a resumed scan takes the same way.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The array has no such element.</exception>
    public void AddPass(ScanPass pass) =>
        Add(new JournalNote(NoteKind.Event, "A pass begins.", pass.Elements, JournalNote.PassCode, Step: pass.FirstStep));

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

    private static SweepEntry Entry(SweepRequest request, IReadOnlyList<Complex[]> traces) =>
        new(request.Snapshot, request.Element.Index, new(DateTimeOffset.UtcNow, request.Step), traces);

    private void Locked(Action change)
    {
        lock (gate)
        {
            change();
        }
    }
}
