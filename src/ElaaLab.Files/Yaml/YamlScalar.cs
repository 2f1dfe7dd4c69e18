using System.Text.Json;

namespace ElaaLab.Files.Yaml;

/// <summary>A single value. Its text is null where the file has nothing, <c>~</c> or <c>null</c>.</summary>
public sealed record YamlScalar(string File, long Line, string? Text) : YamlValue(File, Line)
{
    /// <inheritdoc/>
    public override string Canonical => Text is null ? "null" : $"\"{JsonEncodedText.Encode(Text)}\"";
}
