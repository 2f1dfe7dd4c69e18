namespace ElaaLab.Campaigns.Hosting;

/// <summary>What <see cref="ElaaLabBuilder"/> collects.</summary>
internal sealed class HostSetup
{
    public List<Type> PluginTypes { get; } = [];

    public List<string> PluginFolders { get; } = [];

    public string? QueueFolder { get; set; }
}
