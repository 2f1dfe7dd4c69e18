namespace ElaaLab.Campaigns;

/// <summary>A recording, or the journal of an unfinished run read as one. A journal may be read while its run goes on.</summary>
public sealed class MeasuredData : IDisposable
{
    private readonly IDisposable file;

    private MeasuredData(IDisposable file, RecordingContent content) => (this.file, Content) = (file, content);

    /// <summary>The calibrated sweeps, with NaN for those that were not measured. They can be read until this is disposed of.</summary>
    public RecordingContent Content { get; }

    /// <summary>Opens a recording or a journal, and never changes it.</summary>
    /// <exception cref="InputException">The file is missing, damaged or neither of the two.</exception>
    public static MeasuredData Open(string path)
    {
        if (!Journal.IsJournal(path))
        {
            var recording = Recording.Open(path);
            return new(recording, recording.Content);
        }

        return Ownership.Transfer(Journal.Open(path), journal => new MeasuredData(journal, PointStore.Calibrated(journal)));
    }

    /// <summary>Makes a recording of an unfinished run as it stands, and returns its header. The run can still be resumed.</summary>
    /// <param name="run">The run's folder, or a journal.</param>
    /// <param name="recording">The file to write.</param>
    /// <param name="overwrite">Whether that may exist.</param>
    /// <param name="cancellation">Gives up, and leaves no file.</param>
    /// <exception cref="InputException">There is not exactly one journal, or the file exists.</exception>
    public static RecordingHeader Recover(string run, string recording, bool overwrite = false, CancellationToken cancellation = default)
    {
        string journal = FindJournal(run);
        OutputFile.RefuseToOverwrite(recording, overwrite);
        if (Journal.IsJournal(recording))
        {
            throw new InputException($"{recording} is a journal, and may be the only copy of its sweeps. Choose another name.");
        }

        using MeasuredData data = Open(journal);
        Recording.Save(recording, data.Content, overwrite: true, cancellation);
        return data.Content.Header;
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => file.Dispose();

    private static string FindJournal(string place) => (Directory.Exists(place) ? Directory.GetFiles(place, "*.journal") : [place]) switch
    {
        [var one] => Journal.IsJournal(one) ? one : throw new InputException($"{one} is not an ElaaLab journal."),
        [] => throw new InputException($"{place} has no journal, so nothing there is unfinished. Its finished points are the .h5 files."),
        var several => throw new InputException(
            $"{place} has several journals. Name one of {string.Join(", ", several.Order(StringComparer.Ordinal))}."),
    };
}
