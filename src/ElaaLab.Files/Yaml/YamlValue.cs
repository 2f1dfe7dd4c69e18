using System.Text.Json;

namespace ElaaLab.Files;

/// <summary>A part of a user's YAML file that knows where it stands.</summary>
internal abstract record YamlValue(string File, long Line)
{
    /// <summary>The same content however it was laid out or commented, for telling whether a file has changed.</summary>
    public abstract string Canonical { get; }

    public InputException Error(string message) => new($"{File}, line {Line}: {message}");

    /// <summary>Reads this as a typed, validated <typeparamref name="T"/>.</summary>
    public T Bind<T>(string name = "the file") => (T)YamlBinder.Bind(this, typeof(T), name);

    /// <summary>
    /// A copy with the value at a dotted key such as <c>scene.scatterers.2.gain</c> replaced or added. Lists count from 1.
    /// </summary>
    public YamlValue With(string dottedKey, YamlValue value)
    {
        string[] parts = dottedKey.Split('.', 2);
        YamlValue Replace(YamlValue? old) => parts.Length == 1 ? value : (old ?? new YamlMap(File, value.Line, [])).With(parts[1], value);
        return this switch
        {
            YamlMap map =>
                map with { Entries = [.. map.Without(parts[0]).Entries, (new(File, value.Line, parts[0]), Replace(map[parts[0]]))] },
            YamlList list when int.TryParse(parts[0], out int number) && number >= 1 && number <= list.Items.Count =>
                list with { Items = [.. list.Items.Select((item, index) => index + 1 == number ? Replace(item) : item)] },
            _ => throw value.Error($"There is no '{parts[0]}' in the value on line {Line}. The items of a list are numbered from 1."),
        };
    }
}

/// <summary>A single value. Its text is null where the file has nothing, <c>~</c> or <c>null</c>.</summary>
internal sealed record YamlScalar(string File, long Line, string? Text) : YamlValue(File, Line)
{
    public override string Canonical => Text is null ? "null" : $"\"{JsonEncodedText.Encode(Text)}\"";
}

internal sealed record YamlList(string File, long Line, IReadOnlyList<YamlValue> Items) : YamlValue(File, Line)
{
    public override string Canonical => $"[{string.Join(", ", Items.Select(item => item.Canonical))}]";
}

internal sealed record YamlMap(string File, long Line, IReadOnlyList<(YamlScalar Key, YamlValue Value)> Entries) : YamlValue(File, Line)
{
    public override string Canonical =>
        $"{{{string.Join(", ", Entries.Select(e => $"{e.Key.Canonical}: {e.Value.Canonical}").Order(StringComparer.Ordinal))}}}";

    public YamlValue? this[string key] => Entries.FirstOrDefault(e => Names.Same(e.Key.Text, key)).Value;

    public YamlMap Without(params string[] keys) =>
        this with { Entries = [.. Entries.Where(e => !keys.Any(key => Names.Same(e.Key.Text, key)))] };
}
