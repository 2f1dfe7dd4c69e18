using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace ElaaLab.Campaigns;

/// <summary>Gives a host its plugins and observers.</summary>
public sealed class ElaaLabBuilder
{
    internal ElaaLabBuilder(IServiceCollection services) => Services = services;

    /// <summary>The host's services.</summary>
    public IServiceCollection Services { get; }

    /// <summary>Adds the plugins in the folder <c>plugins</c> beside the program, where the package ElaaLab.Toolkit puts its own.</summary>
    public ElaaLabBuilder AddBuiltInPlugins() => AddPlugins(Path.Join(AppContext.BaseDirectory, "plugins"));

    /// <summary>Adds the plugins in a folder and one level below it. One that cannot be loaded is logged and skipped.</summary>
    public ElaaLabBuilder AddPlugins(string folder) => Configure(setup => setup.PluginFolders.Add(folder));

    /// <summary>Adds a class with the <see cref="PluginAttribute"/>. Its constructor may ask for a logger, and for any service.</summary>
    public ElaaLabBuilder AddPlugin<TPlugin>()
        where TPlugin : class => Configure(setup => setup.PluginTypes.Add(typeof(TPlugin)));

    /// <summary>Adds an observer of every run. One instance serves them all, and is a service of the host.</summary>
    public ElaaLabBuilder AddObserver<TObserver>()
        where TObserver : class, IRunObserver
    {
        Services.TryAddSingleton<TObserver>();
        Services.TryAddEnumerable(ServiceDescriptor.Singleton<IRunObserver, TObserver>(host => host.GetRequiredService<TObserver>()));
        return this;
    }

    /// <summary>Adds an observer of every run.</summary>
    public ElaaLabBuilder AddObserver(IRunObserver observer)
    {
        Services.AddSingleton(observer);
        return this;
    }

    /// <summary>Keeps the queue in a folder, so that it outlasts the program. Jobs can then name only files inside that folder.</summary>
    public ElaaLabBuilder KeepQueueIn(string folder) => Configure(setup => setup.QueueFolder = folder);

    private ElaaLabBuilder Configure(Action<HostSetup> change)
    {
        Services.Configure(change);
        return this;
    }
}
