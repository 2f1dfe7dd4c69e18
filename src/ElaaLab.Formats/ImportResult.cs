namespace ElaaLab.Formats;

/// <summary>What an import made, and what it inferred on the way.</summary>
public sealed class ImportResult
{
    internal ImportResult(RecordingHeader header, IReadOnlyList<string> notes) => (Header, Notes) = (header, notes);

    /// <summary>The header of the recording. Its warnings say what was odd about the sources.</summary>
    public RecordingHeader Header { get; }

    /// <summary>How the sources were read, as sentences for a person to check.</summary>
    public IReadOnlyList<string> Notes { get; }
}
