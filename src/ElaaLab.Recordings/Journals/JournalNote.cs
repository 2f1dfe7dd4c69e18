namespace ElaaLab.Recordings.Journals;

/// <summary>Something other than a sweep that happened during a scan.</summary>
/// <param name="Kind">What sort of note it is.</param>
/// <param name="Text">A sentence. Warnings with the same text are merged into one that lists their elements.</param>
/// <param name="Elements">The indices of the elements that it concerns.</param>
/// <param name="Code">A warning's code, <see cref="ResumedCode"/> or <see cref="PassCode"/>. ElaaLab 1.0 stored none.</param>
/// <param name="Time">When a warning was raised.</param>
/// <param name="Step">The first step of a pass.</param>
internal sealed record JournalNote(
    NoteKind Kind, string Text, IReadOnlyList<int> Elements, string? Code = null, DateTimeOffset? Time = null, int? Step = null)
{
    public const string ResumedCode = "resumed", PassCode = "pass";

    public static JournalNote Of(MeasurementWarning warning) =>
        new(NoteKind.Warning, warning.Text, [.. warning.Elements.SelectMany(range => range.Indices)], warning.Code, warning.Time);

    public MeasurementWarning ToWarning() =>
        new(Code ?? WarningSentences.CodeOf(Text), Text) { Elements = ElementRange.Runs(Elements), Time = Time };
}

internal enum NoteKind
{
    Event,
    Warning,

    /// <summary>The elements are to be measured again. Their sweeps and warnings stay until they are.</summary>
    MeasureAgain,
}
