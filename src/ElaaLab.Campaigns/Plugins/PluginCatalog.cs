using ElaaLab.Files;
using ElaaLab.Plugins;

namespace ElaaLab.Campaigns;

/// <summary>The plugins found beside the tool and in the user's folders. One that cannot be loaded is named and skipped.</summary>
internal sealed class PluginCatalog
{
    private readonly List<Plugin> plugins = [];
    private readonly List<string> problems = [];

    public IReadOnlyList<Plugin> Plugins => plugins;

    /// <summary>A sentence for each file or class that was skipped.</summary>
    public IReadOnlyList<string> Problems => problems;

    /// <summary>Looks in the tool's own <c>plugins</c> folder, then in <paramref name="folders"/>, and one level below each.</summary>
    public static PluginCatalog Discover(params IReadOnlyList<string> folders)
    {
        if (folders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new InputException($"{missing}: there is no such folder of plugins.");
        }

        var catalog = new PluginCatalog();
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 1,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        var files = folders.Prepend(Path.Join(AppContext.BaseDirectory, "plugins")).Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(Path.GetFullPath(folder), "*.dll", search).Order(StringComparer.Ordinal));
        foreach (string file in files.Distinct())
        {
            catalog.Try(file, () => catalog.AddClassesOf(file));
        }

        return catalog;
    }

    /// <summary>Finds the plugin that a campaign's lines name, and has it check the rest of them.</summary>
    public ConfiguredDevice<TDevice> Configure<TDevice>(YamlMap lines, Bench bench)
    {
        string role = Plugin.RoleOf<TDevice>();
        Plugin<TDevice>[] candidates = [.. plugins.OfType<Plugin<TDevice>>()];
        string[] names = [.. candidates.Select(plugin => plugin.Name)];
        YamlValue choice =
            lines["plugin"] ?? throw lines.Error($"The {role} needs the key 'plugin', with one of {string.Join(", ", names)}.");
        string name = choice.Bind<string>("'plugin'");
        var found = candidates.FirstOrDefault(plugin => Names.Same(plugin.Name, name))
            ?? throw choice.Error($"There is no {role} plugin '{name}'. {Names.Suggest(name, names)} Load others with --plugins DIR.");
        return found.Configure(lines, bench);
    }

    public void Add(Type implementation)
    {
        Plugin plugin = Plugin.From(implementation);
        plugins.Add(plugins.Find(other => other.Role == plugin.Role && Names.Same(other.Name, plugin.Name)) is { } first
            ? throw new NotSupportedException($"The name '{plugin.Name}' is taken by {first.Assembly.Location}.")
            : plugin);
    }

    private void AddClassesOf(string file)
    {
        foreach (Type type in PluginAssembly.Classes(file))
        {
            Try($"{type.Name} in {file}", () => Add(type));
        }
    }

    private void Try(string what, Action load)
    {
        try
        {
            load();
        }
        catch (Exception error)
        {
            string cause = error is BadImageFormatException
                ? "It is not a .NET assembly, or it is damaged."
                : error.GetBaseException().Message.ReplaceLineEndings(" ").Trim();
            problems.Add($"Skipped the plugin {what}: {cause}");
        }
    }
}
