namespace ElaaLab.Campaigns;

/// <summary>Keys with values, of the user's choice: a campaign's <c>metadata</c>, or what a point changes of a section.</summary>
public sealed class FreeSection : IYamlSection
{
    /// <summary>Takes the keys as a file has them, in a dictionary or an anonymous object: <c>new { start = "28 GHz" }</c>.</summary>
    public FreeSection(object keys)
        : this(YamlWriter.Of(keys) as YamlMap ?? throw new ArgumentException("Give keys with values.", nameof(keys)))
    {
    }

    private FreeSection(YamlMap lines) => Lines = lines;

    YamlMap IYamlSection.Lines => Lines;

    internal YamlMap Lines { get; }
}
