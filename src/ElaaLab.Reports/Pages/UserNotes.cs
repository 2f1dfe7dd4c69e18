namespace ElaaLab.Reports.Pages;

/// <summary>The notes and metadata that the user gave a recording. They are shown as plain text.</summary>
internal sealed record UserNotes(string[] Lines, KeyValuePair<string, string>[] Metadata)
{
    public static UserNotes Of(RecordingHeader header) => new(header.Notes?.Split('\n') ?? [], [.. header.Metadata]);

    /// <summary>What both have. A point's own notes follow those of its campaign, so that leaves the campaign's.</summary>
    public UserNotes SharedWith(UserNotes other) =>
        new([.. Lines.TakeWhile((line, index) => line == other.Lines.ElementAtOrDefault(index))], [.. Metadata.Intersect(other.Metadata)]);

    public Markup ToMarkup()
    {
        string text = string.Join('\n', Lines).Trim();
        var rows = Metadata.Select(entry => Markup.Of($"<tr><th>{entry.Key}</th><td>{entry.Value}</td></tr>"));
        Markup notes = text.Length == 0 ? Markup.Empty : Markup.Of($"<p>{text}</p>");
        Markup table = Metadata.Length == 0 ? Markup.Empty : Markup.Of($"<table class=\"record\">{rows}</table>");
        return text.Length + Metadata.Length == 0 ? Markup.Empty : Markup.Of($"<div class=\"notes\"><h3>Notes</h3>{notes}{table}</div>");
    }
}
