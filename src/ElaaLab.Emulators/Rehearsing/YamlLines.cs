using ElaaLab.Files;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>Reads single keys from a device's lines, which its plugin has checked, and writes changed lines out again.</summary>
internal static class YamlLines
{
    private const int Width = 120;

    public static string? Text(this YamlMap lines, string key) => (lines[key] as YamlScalar)?.Text;

    public static T? Get<T>(this YamlMap lines, string key, string? unit = null)
        where T : struct => lines.Text(key) is null ? null : (T)YamlBinder.Bind(lines[key]!, typeof(T), key, unit);

    /// <summary>The items of a list, where a single value is a list of one.</summary>
    public static IReadOnlyList<YamlValue> Items(this YamlMap lines, string key) =>
        lines[key] switch { YamlList list => list.Items, null or YamlScalar { Text: null } => [], var single => [single] };

    public static YamlMap Set(this YamlMap lines, string key, string text) => lines.Set(key, new YamlScalar(lines.File, lines.Line, text));

    /// <summary>Replaces a key's value where it stands, or adds the key.</summary>
    public static YamlMap Set(this YamlMap lines, string key, YamlValue value) => lines[key] is null
        ? (YamlMap)lines.With(key, value)
        : lines with { Entries = [.. lines.Entries.Select(entry => Names.Same(entry.Key.Text, key) ? (entry.Key, value) : entry)] };

    public static string ToText(this YamlMap document)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithBestWidth(2 * Width).WithNewLine("\n"));
        ParsingEvent[] events = [new StreamStart(), new DocumentStart(), .. Events(document), new DocumentEnd(isImplicit: true)];
        foreach (ParsingEvent next in events)
        {
            emitter.Emit(next);
        }

        return text.ToString();
    }

    /// <summary>Lays out as people do: on one line whatever is short.</summary>
    private static IEnumerable<ParsingEvent> Events(YamlValue value) => value switch
    {
        YamlMap map =>
        [
            new MappingStart(default, default, isImplicit: true, map.Canonical.Length > Width ? MappingStyle.Block : MappingStyle.Flow),
            .. map.Entries.SelectMany(entry => Events(entry.Key).Concat(Events(entry.Value))),
            new MappingEnd(),
        ],
        YamlList list =>
        [
            new SequenceStart(default, default, isImplicit: true, list.Items is [YamlMap, ..] ? SequenceStyle.Block : SequenceStyle.Flow),
            .. list.Items.SelectMany(Events),
            new SequenceEnd(),
        ],
        YamlScalar { Text: ("" or "~" or "null" or "Null" or "NULL") and var text } => [Text(text, ScalarStyle.DoubleQuoted)],
        YamlScalar { Text: { } text } => [Text(text, ScalarStyle.Any)],
        _ => [new Scalar("null")],
    };

    private static Scalar Text(string text, ScalarStyle style) =>
        new(default, default, text, style, isPlainImplicit: true, isQuotedImplicit: true);
}
