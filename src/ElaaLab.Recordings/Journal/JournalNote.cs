using System.Text.RegularExpressions;

namespace ElaaLab.Recordings;

/// <summary>Something other than a sweep that happened during a scan.</summary>
/// <param name="Kind">What sort of note it is.</param>
/// <param name="Text">A sentence. Warnings with the same text are merged into one that lists their elements.</param>
/// <param name="Elements">The indices of the elements that it concerns.</param>
internal sealed partial record JournalNote(NoteKind Kind, string Text, IReadOnlyList<int> Elements)
{
    public static JournalNote MeasureAgain(IReadOnlyList<int> elements) =>
        new(NoteKind.MeasureAgain, "Measured again on request.", elements);

    /// <summary>The reverse of <see cref="Sentence"/>.</summary>
    public static JournalNote Parse(NoteKind kind, string sentence) => ElementsAndText().Match(sentence) is { Success: true } match
        ? new(kind, match.Groups["text"].Value, [.. match.Groups["run"].Captures.SelectMany(run =>
            ElementRange.Parse(run.Value, null).Indices)])
        : new(kind, sentence, []);

    public string Sentence() => Elements.Count == 0
        ? Text
        : $"Element{(Elements.Distinct().Count() == 1 ? "" : "s")} {string.Join(", ", ElementRange.Runs(Elements))}: {Text}";

    [GeneratedRegex("^Elements? (?:(?<run>[1-9][0-9]{0,5}(?:-[1-9][0-9]{0,5})?)(?:, |: ))+(?<text>.*)$", RegexOptions.Singleline)]
    private static partial Regex ElementsAndText();
}

internal enum NoteKind
{
    Event,
    Warning,

    /// <summary>The elements are to be measured again. Their sweeps and warnings stay until they are.</summary>
    MeasureAgain,
}
