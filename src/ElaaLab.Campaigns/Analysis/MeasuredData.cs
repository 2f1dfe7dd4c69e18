using ElaaLab.Recordings;

namespace ElaaLab.Campaigns;

/// <summary>A recording, or the journal of an unfinished run read as one. A journal may be read while its run goes on.</summary>
internal sealed class MeasuredData(IDisposable file, RecordingContent content) : IDisposable
{
    public RecordingContent Content => content;

    public static MeasuredData Open(string path)
    {
        if (!Journal.IsJournal(path))
        {
            var recording = Recording.Open(path);
            return new(recording, recording.Content);
        }

        var journal = Journal.Open(path);
        try
        {
            return new(journal, PointStore.Calibrated(journal));
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    public void Dispose() => file.Dispose();
}
