namespace ElaaLab.Recordings.Journals;

/// <summary>Says what the damage to a journal cost.</summary>
internal static class JournalDamage
{
    /// <summary>
    /// A warning for each loss that measuring again does not make good. The header is stored twice, and a lost sweep is a missing one.
    /// </summary>
    /// <param name="lost">The kind of each damaged entry, or null where that was damaged too.</param>
    /// <param name="lacksCalibration">Whether the calibration is gone, or null if the journal does not say that it had one.</param>
    public static IEnumerable<MeasurementWarning> Warnings(IReadOnlyList<EntryKind?> lost, bool? lacksCalibration)
    {
        (bool Happened, string Loss)[] losses =
        [
            (lacksCalibration ?? lost.Contains(EntryKind.Calibration),
                "its calibration, so the channel is not calibrated. Resume the run, or use 'elaalab calibrate apply'"),
            (lost.Contains(EntryKind.Reference), "a visit to the drift reference, so the drift around it is corrected less well"),
            (lost.Contains(EntryKind.Note), "a note, which may have been a warning or a request to measure again. run.log has them all"),
            (lost.Contains(null), "an entry of unknown kind. If it was no sweep, it was a warning, a request to measure again"
                + $"{(lacksCalibration is null ? ", the calibration" : "")} or a visit to the drift reference"),
        ];
        return losses.Where(loss => loss.Happened)
            .Select(loss => new MeasurementWarning(WarningCodes.JournalDamaged, $"The journal was damaged and lost {loss.Loss}."));
    }

    public static IEnumerable<string> Events(IReadOnlyList<EntryKind?> lost) =>
        lost.Count == 0 ? [] : [$"The journal was damaged in {lost.Count} place(s), and the entries there were skipped."];
}
