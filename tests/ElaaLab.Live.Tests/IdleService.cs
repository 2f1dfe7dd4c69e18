using ElaaLab.Campaigns;
using Microsoft.Extensions.DependencyInjection;

namespace ElaaLab.Live.Tests;

/// <summary>One idle service, with a file of its own and a private file beside its folder.</summary>
public sealed class IdleService : IAsyncLifetime, IDisposable
{
    internal TempFolder Folder { get; } = new();

    internal RunningServer Server { get; private set; } = null!;

    /// <summary>The queue of a host that is never started.</summary>
    internal static CampaignQueue QueueIn(string folder) => new ServiceCollection().AddElaaLab().AddBuiltInPlugins().KeepQueueIn(folder)
        .Services.BuildServiceProvider().GetRequiredService<CampaignQueue>();

    public async Task InitializeAsync()
    {
        Folder.Write("private.yaml", CampaignText.Scan("name: private"));
        Folder.Write("lab/scan.yaml", CampaignText.Scan());
        Folder.Write("lab/typo.yaml", CampaignText.Scan("snapshot: 2"));
        Folder.Write("lab/.private.json", "\"private\"");
        Folder.Write("lab/notes.txt", "private");
        Folder.Write("lab/page.html", "<p>A page</p>");
        Folder.Write("lab/broken.h5", "not HDF5");
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(Folder["lab/link.yaml"], Folder["private.yaml"]);
            Directory.CreateSymbolicLink(Folder["lab/up"], Folder.Path);
        }

        Server = await RunningServer.StartAsync(["serve", Folder["lab"]]);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Server.Dispose();
        Folder.Dispose();
    }
}
