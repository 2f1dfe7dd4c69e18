using System.Numerics;
using ElaaLab.Calibration;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns;

/// <summary>Moves a point's sweeps between its journal and its recording. At every moment one of the two holds them all.</summary>
internal static class PointStore
{
    /// <summary>Opens the journal that a run left, or starts one. The bench must be as it was.</summary>
    public static Journal OpenJournal(string path, RecordingHeader header, Campaign campaign)
    {
        if (!File.Exists(path))
        {
            return Journal.Create(path, header, campaign.CalibrationFile);
        }

        var journal = Journal.Open(path, FileAccess.ReadWrite);
        RecordingHeader before = journal.Header;
        if (!(before.Frequencies.SequenceEqual(header.Frequencies) && before.Parameters.SequenceEqual(header.Parameters)
            && before.Snapshots == header.Snapshots && before.Geometry.Count == header.Geometry.Count))
        {
            journal.Dispose();
            throw new DeviceException(
                $"{path} was measured with other frequencies, parameters or elements than the bench has now, so the run cannot go on.");
        }

        return journal;
    }

    /// <summary>How the devices differ from those that began the journal.</summary>
    public static IEnumerable<string> DeviceChanges(RecordingHeader before, RecordingHeader now) =>
        from device in now.Devices
        let earlier = before.Devices.GetValueOrDefault(device.Key)
        where earlier is not null && earlier.Identity != device.Value.Identity
        select $"The run was resumed with another {device.Key}: {device.Value.Identity} in place of {earlier.Identity}.";

    /// <summary>A journal's sweeps as they stand, with its own calibration and the drift correction applied.</summary>
    public static RecordingContent Calibrated(Journal journal)
    {
        RecordingContent raw = journal.Content();
        long wanted = (long)raw.Header.Snapshots * raw.Header.Geometry.Count;
        string[] gaps = journal.Count < wanted
            ? [$"The run is unfinished: {journal.Count} of {wanted} sweeps were measured, and the rest are NaN."]
            : [];
        return Calibrator.Apply(
            raw with { Header = raw.Header with { Warnings = [.. raw.Header.Warnings, .. gaps] } },
            journal.CalibrationFile is { } file ? RfCalibration.Load(file, "the journal's calibration") : null);
    }

    /// <summary>
    /// Turns a finished point back into a journal, to measure some of it again. The recording stays until the new one replaces it.
    /// </summary>
    public static void Reopen(string recordingPath, string journalPath, Campaign campaign)
    {
        using var recording = Recording.Open(recordingPath);
        RecordingContent content = recording.Content;
        RecordingHeader header = content.Header;

        // Warnings without elements are made anew when the point is saved, by the devices, the calibration and the drift correction.
        var warnings = header.Warnings.Select(text => JournalNote.Parse(NoteKind.Warning, text)).Where(note => note.Elements.Count > 0);
        var events = header.Events.Select(text => new JournalNote(NoteKind.Event, text, []));
        var visits = Enumerable.Range(0, content.ReferenceCount).Select(visit => SweepEntry.Of(content.Reference!(visit)));
        header = header with { Warnings = [.. Forecast.Aliasing(campaign), .. header.Devices.Values.SelectMany(d => d.Warnings)] };
        Journal.Create(journalPath, header, campaign.CalibrationFile, journal =>
        {
            journal.Add(EntryKind.Sweep, Sweeps(content));
            journal.Add(EntryKind.Reference, visits);
            warnings.Concat(events).ToList().ForEach(journal.Add);
        }).Dispose();
    }

    private static IEnumerable<SweepEntry> Sweeps(RecordingContent content) =>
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
}
