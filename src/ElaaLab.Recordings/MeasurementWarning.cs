namespace ElaaLab.Recordings;

/// <summary>A reason to doubt a measurement, or something that its operator should know.</summary>
/// <param name="Code">The kind of warning. It stays the same from release to release; docs/campaigns.md lists the codes.</param>
/// <param name="Text">What is wrong and what to do, without the elements.</param>
public sealed record MeasurementWarning(string Code, string Text)
{
    /// <summary>The elements that it concerns. There are none if it concerns the whole measurement.</summary>
    public IReadOnlyList<ElementRange> Elements { get; init; } = [];

    /// <summary>When it was first raised, or null if that is not known.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>The elements and the text as one sentence.</summary>
    public override string ToString() => Sentence(Elements, Text);

    internal static string Sentence(IReadOnlyList<ElementRange> elements, string text) => elements switch
    {
        [] => text,
        [var one] when one.First == one.Last => $"Element {one}: {text}",
        _ => $"Elements {string.Join(", ", elements)}: {text}",
    };
}
