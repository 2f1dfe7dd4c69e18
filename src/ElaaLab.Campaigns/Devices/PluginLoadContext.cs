using System.Reflection;
using System.Runtime.Loader;
using Microsoft.Extensions.DependencyInjection;

namespace ElaaLab.Campaigns.Devices;

/// <summary>
/// Gives a plugin its own dependencies. Only the contract and the interfaces of logging are shared with the host, so that their types
/// mean the same on both sides.
/// </summary>
internal sealed class PluginLoadContext(string pluginPath) : AssemblyLoadContext(Path.GetFileNameWithoutExtension(pluginPath))
{
    private readonly AssemblyDependencyResolver resolver = new(pluginPath);

    private static readonly AssemblyName[] Logging = [typeof(ILogger).Assembly.GetName(), typeof(IServiceCollection).Assembly.GetName()];

    public static AssemblyName Contract { get; } = typeof(PluginAttribute).Assembly.GetName();

    protected override Assembly? Load(AssemblyName assemblyName) =>
        !IsShared(assemblyName) && resolver.ResolveAssemblyToPath(assemblyName) is { } path ? LoadFromAssemblyPath(path) : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    private static bool IsShared(AssemblyName wanted) =>
        wanted.Name == Contract.Name || Logging.Any(ours => ours.Name == wanted.Name && ours.Version >= wanted.Version);
}
