using ElaaLab.Calibration;

namespace ElaaLab.Campaigns.Running;

/// <summary>Moves a point's sweeps between its journal and its recording. At every moment one of the two holds them all.</summary>
internal static class PointStore
{
    /// <summary>Opens the journal that a run left, or starts one. The bench must be as it was.</summary>
    public static Journal OpenJournal(string path, RecordingHeader header, byte[]? calibrationFile)
    {
        if (!File.Exists(path))
        {
            return Journal.Create(path, header, calibrationFile);
        }

        return Ownership.Transfer(OpenToResume(path), journal =>
        {
            RefuseOtherBench(path, journal.Header, header);

            // run.state has shown that the campaign's calibration is the one that the journal had.
            if (journal.CalibrationFile is null && calibrationFile is not null)
            {
                journal.AddCalibration(calibrationFile);
                journal.AddEvent("The journal's calibration was damaged, and was restored from its file.");
            }

            return journal;
        });
    }

    /// <summary>The sweeps that can be read from a journal.</summary>
    public static int CountSweeps(string path)
    {
        try
        {
            using var journal = Journal.Open(path);
            return journal.Count;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    }

    /// <summary>Whether a recording lacks sweeps because the campaign's <c>until</c> was met.</summary>
    public static bool EndedEarly(RecordingHeader? header) =>
        header?.WarningDetails.Any(warning => warning.Code == WarningCodes.EndedEarly) == true;

    /// <summary>The sweeps in a recording.</summary>
    public static int CountRecorded(string path)
    {
        using var recording = Recording.Open(path);
        var (snapshots, elements) = (recording.Header.Snapshots, recording.Header.Geometry.Count);
        return EndedEarly(recording.Header)
            ? snapshots * Enumerable.Range(0, elements).Count(element => recording.Content.Stamp?.Invoke(0, element) is not null)
            : snapshots * elements;
    }

    /// <summary>A journal's sweeps as they stand, with its own calibration and the drift correction applied.</summary>
    public static RecordingContent Calibrated(Journal journal) => Calibrator.Apply(
        journal.Content(), journal.CalibrationFile is { } file ? RfCalibration.Load(file, "the journal's calibration") : null);

    /// <summary>
    /// Turns a finished point back into a journal, to measure some of it again. The recording stays until the new one replaces it.
    /// </summary>
    public static void Reopen(string recordingPath, string journalPath, byte[]? calibrationFile)
    {
        using var recording = Recording.Open(recordingPath);
        Journal.FromRecording(journalPath, recording.Content, calibrationFile).Dispose();
    }

    private static Journal OpenToResume(string path)
    {
        try
        {
            return Journal.Open(path, FileAccess.ReadWrite);
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message} To measure that point from its start, move the file away.", error);
        }
    }

    private static void RefuseOtherBench(string path, RecordingHeader before, RecordingHeader now)
    {
        if (!(before.Frequencies.SequenceEqual(now.Frequencies) && before.Parameters.SequenceEqual(now.Parameters)
            && before.Snapshots == now.Snapshots && before.Geometry.Count == now.Geometry.Count))
        {
            throw new DeviceException(
                $"{path} was measured with other frequencies, parameters or elements than the bench has now, so the run cannot go on.");
        }

        if (before.Truth.Zip(now.Truth).Any(path => !path.First.Visible.SequenceEqual(path.Second.Visible)))
        {
            throw new InputException(
                $"{path} was simulated with other blockage, which is drawn for each place in the list of points. Add points at its end.");
        }
    }
}
