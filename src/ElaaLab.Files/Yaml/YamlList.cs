namespace ElaaLab.Files.Yaml;

/// <summary>Values in order.</summary>
public sealed record YamlList(string File, long Line, IReadOnlyList<YamlValue> Items) : YamlValue(File, Line)
{
    /// <inheritdoc/>
    public override string Canonical => $"[{string.Join(", ", Items.Select(item => item.Canonical))}]";
}
