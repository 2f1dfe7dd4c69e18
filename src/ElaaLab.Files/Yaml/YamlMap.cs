namespace ElaaLab.Files.Yaml;

/// <summary>Keys with values. A key is found whatever its letter case.</summary>
public sealed record YamlMap(string File, long Line, IReadOnlyList<(YamlScalar Key, YamlValue Value)> Entries) : YamlValue(File, Line)
{
    /// <inheritdoc/>
    public override string Canonical =>
        $"{{{string.Join(", ", Entries.Select(e => $"{e.Key.Canonical}: {e.Value.Canonical}").Order(StringComparer.Ordinal))}}}";

    /// <summary>A key's value, or null if the key is not there.</summary>
    public YamlValue? this[string key] => Entries.FirstOrDefault(e => Names.Same(e.Key.Text, key)).Value;

    /// <summary>A key's text, or null if it has no single value.</summary>
    public string? Text(string key) => (this[key] as YamlScalar)?.Text;

    /// <summary>A copy with a key's value replaced where it stands, or with the key added.</summary>
    public YamlMap Set(string key, YamlValue value) => this with
    {
        Entries = this[key] is null
            ? [.. Entries, (new(value.File, value.Line, key), value)]
            : [.. Entries.Select(entry => Names.Same(entry.Key.Text, key) ? (entry.Key, value) : entry)],
    };

    /// <summary>A copy without these keys.</summary>
    public YamlMap Without(params string[] keys) =>
        this with { Entries = [.. Entries.Where(e => !keys.Any(key => Names.Same(e.Key.Text, key)))] };
}
