using ElaaLab.Live.Service;
using ElaaLab.Live.Watching;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ElaaLab.Live;

/// <summary>
/// The page and the API, which show and steer the host's latest run. They serve the queue's folder if the queue is kept in one, and
/// otherwise that run's. Get it from the host's services.
/// </summary>
public sealed class LivePage : IHostedLifecycleService
{
    private readonly LivePageOptions options;
    private readonly CampaignRunner runner;
    private readonly CampaignQueue queue;
    private readonly RunViews views;
    private WebServer? server;

    internal LivePage(LivePageOptions options, IServiceProvider host) => (this.options, runner, queue, views) =
        (options, host.GetRequiredService<CampaignRunner>(), host.GetRequiredService<CampaignQueue>(), host.GetRequiredService<RunViews>());

    /// <summary>The address to open in a browser, with the token if there is one.</summary>
    /// <exception cref="InvalidOperationException">The host is not running.</exception>
    public Uri Url => server?.Url ?? throw new InvalidOperationException("The page is served only while its host runs.");

    async Task IHostedLifecycleService.StartingAsync(CancellationToken cancellationToken)
    {
        RunView? Current() => runner.Latest is { } run ? views.Of(run) : null;
        ConfinedFolder Folder() =>
            new(queue.Folder ?? runner.Latest?.Folder ?? throw new RefusalException(404, "No run has a folder yet."));
        var topics = new RunTopics(Current, Folder);
        QueueRoutes? jobs = queue.Folder is null ? null : new(queue);
        server = await WebServer.StartAsync(options, jobs is null ? topics.All() : [.. topics.All(), jobs.Topic], api =>
        {
            new ControlRoutes(Current, topics).Map(api);
            new FolderRoutes(Folder).Map(api);
            jobs?.Map(api);
        });
    }

    /// <summary>It stops after the queue, so that its readers are sent how the last job ended.</summary>
    async Task IHostedLifecycleService.StoppedAsync(CancellationToken cancellationToken) =>
        await (Interlocked.Exchange(ref server, null)?.DisposeAsync() ?? default);

    Task IHostedService.StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedLifecycleService.StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedLifecycleService.StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedService.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
