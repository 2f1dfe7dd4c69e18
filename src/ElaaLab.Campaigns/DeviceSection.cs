namespace ElaaLab.Campaigns;

/// <summary>A campaign's <c>receiver</c> or <c>selector</c>: a plugin and its options.</summary>
public sealed class DeviceSection : IYamlSection
{
    private readonly YamlMap lines;

    /// <summary>Names a plugin and gives its options.</summary>
    /// <param name="plugin">The plugin's name, such as <c>vna</c>.</param>
    /// <param name="options">
    /// An object of the plugin's options type, or the keys as a file has them, in a dictionary or an anonymous object:
    /// <c>new { resource = "COM3", timeout = "10 s" }</c>.
    /// </param>
    public DeviceSection(string plugin, object? options = null)
        : this((YamlWriter.Of(options ?? new { }) as YamlMap ?? throw new ArgumentException("Give keys with values.", nameof(options)))
            .Set("plugin", YamlWriter.Of(plugin)))
    {
    }

    private DeviceSection(YamlMap lines) => this.lines = lines;

    /// <summary>The plugin's name.</summary>
    public string Plugin => lines.Text("plugin") ?? "";

    YamlMap IYamlSection.Lines => lines;

    internal YamlMap Lines => lines;

    /// <summary>A copy with one option replaced or added, as in <c>With("scene.snr", "10 dB")</c>. Lists count from 1.</summary>
    public DeviceSection With(string dottedKey, object? value) => new((YamlMap)lines.With(dottedKey, YamlWriter.Of(value)));
}
