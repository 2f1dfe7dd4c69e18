namespace ElaaLab.Formats.Import;

/// <summary>
/// What an import inferred, and what it found odd. Of many sources that give the same kind of remark, the first speaks for all.
/// </summary>
internal sealed class ImportLog
{
    private const int MaxWarnings = 20;

    private readonly OrderedDictionary<string, string> notes = [];
    private readonly List<string> warnings = [];
    private int furtherWarnings;

    public IEnumerable<string> Notes => notes.Select(note => $"{note.Key}: {note.Value}");

    public IReadOnlyList<string> Warnings => furtherWarnings == 0 ? warnings : [.. warnings, $"There are {furtherWarnings} more warnings."];

    /// <summary>The flags that would state what was inferred, with their values.</summary>
    public OrderedDictionary<string, string> Flags { get; } = [];

    public void Note(string topic, string text) => notes.TryAdd(topic, text);

    public void Flag(string flag, string? value)
    {
        if (!string.IsNullOrEmpty(value))
        {
            Flags.TryAdd(flag, value);
        }
    }

    public void Warn(string sentence)
    {
        if (warnings.Count == MaxWarnings)
        {
            furtherWarnings++;
        }
        else if (!warnings.Contains(sentence))
        {
            warnings.Add(sentence);
        }
    }
}
