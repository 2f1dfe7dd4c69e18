using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ElaaLab.Files.Yaml;

/// <summary>The reverse of binding and of parsing: objects as YAML values, and values as text.</summary>
public static class YamlWriter
{
    private const string Origin = "A value that was set in code";
    private const int Width = 120;

    /// <summary>A value that binds to an equal object. It may also be an anonymous object, whose numbers carry no unit.</summary>
    public static YamlValue Of(object? value, string? unit = null) => value switch
    {
        null => new YamlScalar(Origin, 0, null),
        YamlValue unbound => unbound,
        IYamlSection section => section.Lines,
        string text => new YamlScalar(Origin, 0, text),
        bool on => Of(on ? "true" : "false"),
        double or float => Of(FormattableString.Invariant($"{value:R} {unit}").TrimEnd()),
        TimeSpan time => Of(time.TotalSeconds, "s"),
        Point3 point => Of(new[] { point.X, point.Y, point.Z }, unit ?? "m"),
        Enum choice => Of(Names.Key(choice.ToString())),
        _ when YamlScalars.CanRead(value.GetType()) => Of(Convert.ToString(value, CultureInfo.InvariantCulture)),
        IDictionary map => Map(map.Keys.Cast<object>().Select(key => (key, Of(map[key], unit)))),
        IEnumerable list => new YamlList(Origin, 0, [.. list.Cast<object>().Select(item => Of(item, unit))]),
        _ when value.GetType().IsDefined(typeof(CompilerGeneratedAttribute), inherit: false) =>
            Map(value.GetType().GetProperties().Select(key => ((object)Names.Key(key.Name), Of(key.GetValue(value))))),
        _ => Changed(Map([]), value.GetType().GetConstructor([])?.Invoke(null), value),
    };

    /// <summary>
    /// The <paramref name="lines"/> that bind to <paramref name="before"/>, with each key rewritten that <paramref name="after"/> has
    /// changed.
    /// </summary>
    public static YamlMap Changed(YamlMap lines, object? before, object after) => YamlProperty.Of(after.GetType())
        .Where(key => before is null || !Equals(key.ValueIn(before), key.ValueIn(after)) || (key.IsRequired && lines[key.Key] is null))
        .Aggregate(lines, (changed, key) => changed.Set(key.Key, Of(key.ValueIn(after), key.Unit)));

    /// <summary>A whole file's text.</summary>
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
        YamlScalar { Text: { } text } => [Text(text, text.Any(char.IsControl) ? ScalarStyle.DoubleQuoted : ScalarStyle.Any)],
        _ => [new Scalar("null")],
    };

    private static YamlMap Map(IEnumerable<(object Key, YamlValue Value)> entries) =>
        new(Origin, 0, [.. entries.Select(entry => ((YamlScalar)Of(entry.Key), entry.Value))]);

    private static Scalar Text(string text, ScalarStyle style) =>
        new(default, default, text, style, isPlainImplicit: true, isQuotedImplicit: true);
}
