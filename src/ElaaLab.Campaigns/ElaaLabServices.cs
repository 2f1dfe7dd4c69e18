using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace ElaaLab.Campaigns;

/// <summary>Adds ElaaLab to a host.</summary>
public static class ElaaLabServices
{
    /// <summary>
    /// Adds the <see cref="PluginCatalog"/>, the <see cref="CampaignRunner"/> and the <see cref="CampaignQueue"/>, whose jobs run while
    /// the host does. There are no plugins and no observers until the result is given some.
    /// </summary>
    public static ElaaLabBuilder AddElaaLab(this IServiceCollection services)
    {
        static HostSetup Setup(IServiceProvider host) => host.GetRequiredService<IOptions<HostSetup>>().Value;

        services.AddLogging().AddOptions().AddHostedService<QueueService>();
        services.TryAddSingleton(host => new RunLog(host.GetRequiredService<ILoggerFactory>()));
        services.TryAddSingleton(host => new PluginCatalog(Setup(host), host, host.GetRequiredService<RunLog>()));
        services.TryAddSingleton(host => new CampaignRunner(host));
        services.TryAddSingleton(host => new CampaignQueue(host.GetRequiredService<CampaignRunner>(), Setup(host).QueueFolder));
        return new(services);
    }
}
