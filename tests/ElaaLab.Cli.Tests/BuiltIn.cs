using System.Reflection;
using ElaaLab.Campaigns;
using Microsoft.Extensions.DependencyInjection;

namespace ElaaLab.Cli.Tests;

/// <summary>The services of a host that has the built-in plugins, loaded from their folder.</summary>
internal static class BuiltIn
{
    private static readonly ServiceProvider Host = new ServiceCollection().AddElaaLab().AddBuiltInPlugins().Services.BuildServiceProvider();

    public static CampaignRunner Runner => Host.GetRequiredService<CampaignRunner>();

    public static IEnumerable<Assembly> PluginAssemblies =>
        Host.GetRequiredService<PluginCatalog>().Plugins.Select(plugin => plugin.Implementation.Assembly).Distinct();

    /// <summary>The tool, its libraries and its plugins.</summary>
    public static IEnumerable<Assembly> Assemblies => Directory.GetFiles(Path.GetDirectoryName(Tool.Assembly)!, "*.dll")
        .Select(file => Path.GetFileNameWithoutExtension(file))
        .Where(name => name.StartsWith("ElaaLab", StringComparison.OrdinalIgnoreCase))
        .Append("ElaaLab.Instruments").Select(Assembly.Load).Concat(PluginAssemblies);
}
