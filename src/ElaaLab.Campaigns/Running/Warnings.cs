namespace ElaaLab.Campaigns.Running;

/// <summary>Makes warnings, and has the codes of those that are shown and logged but say nothing of the data.</summary>
internal static class Warnings
{
    public const string DiskSpace = "disk_space", Retry = "retry", Stalled = "stalled", NothingToResume = "nothing_to_resume",
        FileMissing = "file_missing", Observer = "observer";

    public static MeasurementWarning Now(string code, string text, params IEnumerable<int> elements) =>
        new(code, text) { Elements = ElementRange.Runs(elements), Time = DateTimeOffset.UtcNow };
}
