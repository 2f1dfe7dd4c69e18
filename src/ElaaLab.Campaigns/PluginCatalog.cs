using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace ElaaLab.Campaigns;

/// <summary>The plugins that a host was given, in code and in folders. Get it from the host's services.</summary>
/// <remarks>They are loaded at first use, so that a plugin may ask for any service, the runner included.</remarks>
public sealed class PluginCatalog
{
    private static readonly EnumerationOptions Search =
        new() { RecurseSubdirectories = true, MaxRecursionDepth = 1, MatchCasing = MatchCasing.CaseInsensitive };

    private readonly HostSetup setup;
    private readonly IServiceProvider services;
    private readonly RunLog logs;
    private readonly List<Plugin> plugins = [];
    private readonly List<string> problems = [];
    private readonly Lazy<PluginCatalog> loaded;

    internal PluginCatalog(HostSetup setup, IServiceProvider services, RunLog logs) =>
        (this.setup, this.services, this.logs, loaded) = (setup, services, logs, new(Load));

    /// <summary>The plugins, by role and name.</summary>
    /// <exception cref="InputException">A folder of plugins is not there.</exception>
    public IReadOnlyList<PluginInfo> Plugins => [.. loaded.Value.plugins.Select(plugin => plugin.Info)
        .OrderBy(plugin => plugin.Role, StringComparer.Ordinal).ThenBy(plugin => plugin.Name, StringComparer.Ordinal)];

    /// <summary>A sentence for each file or class in a folder that could not be loaded, and was skipped.</summary>
    /// <exception cref="InputException">A folder of plugins is not there.</exception>
    public IReadOnlyList<string> Problems => loaded.Value.problems;

    /// <summary>Finds the plugin that a campaign's lines name, and has it check the rest of them.</summary>
    internal ConfiguredDevice<TDevice> Configure<TDevice>(YamlMap lines, Bench bench)
    {
        string role = Plugin.RoleOf<TDevice>();
        Plugin<TDevice>[] candidates = [.. loaded.Value.plugins.OfType<Plugin<TDevice>>()];
        string[] names = [.. candidates.Select(plugin => plugin.Name)];
        YamlValue choice =
            lines["plugin"] ?? throw lines.Error($"The {role} needs the key 'plugin', with one of {string.Join(", ", names)}.");
        string name = choice.Bind<string>("'plugin'");
        string more = setup.PluginFolders.Count > 0 ? "Load others with --plugins DIR." : "AddBuiltInPlugins() adds the usual ones.";
        var found = candidates.FirstOrDefault(plugin => Names.Same(plugin.Name, name))
            ?? throw choice.Error($"There is no {role} plugin '{name}'. {Names.Suggest(name, names)} {more}");
        return found.Configure(lines, bench);
    }

    private PluginCatalog Load()
    {
        if (setup.PluginFolders.Find(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new InputException($"{missing}: there is no such folder of plugins.");
        }

        setup.PluginTypes.Distinct().ToList().ForEach(Add);
        setup.PluginFolders
            .SelectMany(folder => Directory.EnumerateFiles(Path.GetFullPath(folder), "*.dll", Search).Order(StringComparer.Ordinal))
            .Distinct().ToList().ForEach(file => Try(file, () => AddClassesOf(file)));
        return this;
    }

    private void Add(Type implementation)
    {
        bool plain = implementation.GetConstructor(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic, []) is not null;
        Plugin plugin = Plugin.From(plain
            ? Activator.CreateInstance(implementation, nonPublic: true)!
            : ActivatorUtilities.CreateInstance(logs.Over(services, implementation), implementation));
        plugins.Add(plugins.Find(other => other.Role == plugin.Role && Names.Same(other.Name, plugin.Name)) is { } first
            ? throw new NotSupportedException($"The name '{plugin.Name}' is taken by {first.Info.Implementation.Assembly.Location}.")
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
            logs.CreateLogger<PluginCatalog>().LogWarning("{Problem}", problems[^1]);
        }
    }
}
