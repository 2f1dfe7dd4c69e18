namespace ElaaLab.Files.Yaml;

/// <summary>A part of a user's YAML file that knows where it stands.</summary>
/// <param name="File">The file's name, for messages.</param>
/// <param name="Line">The line, from 1. It is 0 for a value that was made in code.</param>
public abstract record YamlValue(string File, long Line)
{
    /// <summary>The same content however it was laid out or commented, for telling whether a file has changed.</summary>
    public abstract string Canonical { get; }

    /// <summary>An error that names this place.</summary>
    public InputException Error(string message) => new(Line > 0 ? $"{File}, line {Line}: {message}" : $"{File}: {message}");

    /// <summary>Reads this as a typed, validated <typeparamref name="T"/>. Errors call it <paramref name="name"/>.</summary>
    public T Bind<T>(string name = "the file", string? unit = null) => (T)Bind(typeof(T), name, unit);

    /// <summary>Reads this as a typed, validated <paramref name="type"/>. Errors call it <paramref name="name"/>.</summary>
    public object Bind(Type type, string name, string? unit = null) => YamlBinder.Bind(this, type, name, unit);

    /// <summary>
    /// A copy with the value at a dotted key such as <c>scene.scatterers.2.gain</c> replaced or added. Lists count from 1.
    /// </summary>
    public YamlValue With(string dottedKey, YamlValue value)
    {
        string[] parts = dottedKey.Split('.', 2);
        YamlValue Replace(YamlValue? old) => parts.Length == 1 ? value : (old ?? new YamlMap(File, value.Line, [])).With(parts[1], value);
        return this switch
        {
            YamlMap map => map.Set(parts[0], Replace(map[parts[0]])),
            YamlList list when int.TryParse(parts[0], out int number) && number >= 1 && number <= list.Items.Count =>
                list with { Items = [.. list.Items.Select((item, index) => index + 1 == number ? Replace(item) : item)] },
            _ => throw value.Error($"There is no '{parts[0]}' in the value on line {Line}. The items of a list are numbered from 1."),
        };
    }
}
