using System.Reflection;
using System.Runtime.Loader;
using ElaaLab.Plugins;

namespace ElaaLab.Campaigns;

/// <summary>
/// Gives a plugin its own dependencies. Only the contract is shared with the host, so that its types mean the same on both sides.
/// </summary>
internal sealed class PluginLoadContext(string pluginPath) : AssemblyLoadContext(Path.GetFileNameWithoutExtension(pluginPath))
{
    private readonly AssemblyDependencyResolver resolver = new(pluginPath);

    public static AssemblyName Contract { get; } = typeof(PluginAttribute).Assembly.GetName();

    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name != Contract.Name && resolver.ResolveAssemblyToPath(assemblyName) is { } path ? LoadFromAssemblyPath(path) : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
}
