using ElaaLab.Live.Watching;
using Microsoft.Extensions.DependencyInjection;

namespace ElaaLab.Live;

/// <summary>Adds the live page to a host.</summary>
public static class LiveServices
{
    /// <summary>Serves the <see cref="LivePage"/> while the host runs, by default on loopback.</summary>
    public static ElaaLabBuilder AddLivePage(this ElaaLabBuilder lab, LivePageOptions? options = null)
    {
        lab.Services.AddSingleton(host => new LivePage(options ?? new(), host))
            .AddHostedService(host => host.GetRequiredService<LivePage>());
        return lab.AddObserver<RunViews>();
    }
}
