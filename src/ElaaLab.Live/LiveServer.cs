using ElaaLab.Campaigns;

namespace ElaaLab.Live;

/// <summary>Puts the page and the API together. Disposing of a server sends its readers the last events.</summary>
internal static class LiveServer
{
    /// <summary>For one run, and the files in its folder. Call it before the run starts.</summary>
    public static Task<WebServer> StartAsync(ServerOptions options, CampaignRun run)
    {
        var view = new RunView(run);
        return StartAsync(options, new(run.Folder.Path), () => view, service: null);
    }

    /// <summary>For the long-running service.</summary>
    public static Task<WebServer> StartAsync(ServerOptions options, ServedFolder folder, QueueService service) =>
        StartAsync(options, folder, () => service.Current, service);

    private static Task<WebServer> StartAsync(ServerOptions options, ServedFolder folder, Func<RunView?> current, QueueService? service)
    {
        var topics = new RunTopics(current, folder);
        return WebServer.StartAsync(options, service is null ? topics.All() : [.. topics.All(), service.Topic], api =>
        {
            new ControlRoutes(current, topics).Map(api);
            new FolderRoutes(folder).Map(api);
            service?.Map(api);
        });
    }
}
