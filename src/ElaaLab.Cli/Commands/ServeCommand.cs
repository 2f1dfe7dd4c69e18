using System.CommandLine;
using ElaaLab.Campaigns;
using ElaaLab.Cli.Terminal;
using ElaaLab.Live;

namespace ElaaLab.Cli.Commands;

internal sealed class ServeCommand
{
    private readonly Argument<string> folder =
        new("folder") { Description = "The folder with the campaign files and recordings. Nothing outside it is served." };
    private readonly Option<string[]> plugins = CommonOptions.Plugins();
    private readonly ServerArguments server = new();

    public static Command Create()
    {
        var serve = new ServeCommand();
        var command = new Command("serve", "Browse a folder's recordings, and queue and watch its campaigns.") { serve.folder, serve.plugins };
        serve.server.AddTo(command);
        command.SetAction(serve.ExecuteAsync);
        return command;
    }

    /// <summary>At a terminal, each run has the progress bar and the keys of <c>run</c>.</summary>
    private static Task CarryOutAsync(CampaignRun run, CancellationToken cancellation) => Console.IsInputRedirected
        ? CampaignHost.RunAsync(run, cancellation)
        : RunTerminal.AttendAsync(run, answeredElsewhere: true, () => CampaignHost.RunAsync(run, cancellation));

    private static void Log(string line) => Console.Error.WriteLine(Messages.Plain(line));

    private async Task ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        ServerOptions options = server.Read(parsed);
        var served = new ServedFolder(parsed.GetRequiredValue(folder));
        using var queue = new JobQueue(served);
        var service = new QueueService(served, queue, CommonOptions.LoadPlugins(parsed, plugins));
        await using WebServer web = await LiveServer.StartAsync(options, served, service);
        ServerArguments.Announce(web);
        foreach (Job job in queue.Jobs.Where(job => job.State is JobState.Interrupted or JobState.Held))
        {
            Log($"Job {job.Id}: {job.Campaign} into {job.Out} did not finish. Resume it on the page.");
        }

        await service.RunAsync(run => CarryOutAsync(run, cancellation), Log, cancellation);
    }
}
