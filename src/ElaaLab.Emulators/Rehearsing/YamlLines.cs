namespace ElaaLab.Emulators.Rehearsing;

/// <summary>Reads single keys from a device's lines, which its plugin has checked.</summary>
internal static class YamlLines
{
    public static T? Get<T>(this YamlMap lines, string key, string? unit = null)
        where T : struct => lines.Text(key) is null ? null : lines[key]!.Bind<T>(key, unit);

    /// <summary>The items of a list, where a single value is a list of one.</summary>
    public static IReadOnlyList<YamlValue> Items(this YamlMap lines, string key) =>
        lines[key] switch { YamlList list => list.Items, null or YamlScalar { Text: null } => [], var single => [single] };

    /// <summary>What ends each command of a device that templates describe.</summary>
    public static string LineEnd(this YamlMap lines) =>
        lines.Text("line_end")?.ToUpperInvariant() switch { null or "LF" => "\n", "CR" => "\r", "NONE" => "", _ => "\r\n" };

    public static YamlMap Set(this YamlMap lines, string key, string text) => lines.Set(key, new YamlScalar(lines.File, lines.Line, text));
}
