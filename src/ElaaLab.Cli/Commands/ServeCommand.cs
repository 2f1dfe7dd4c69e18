using ElaaLab.Live;

namespace ElaaLab.Cli.Commands;

internal sealed class ServeCommand
{
    private readonly Argument<string> folder =
        new("folder") { Description = "The folder with the campaign files and recordings. Nothing outside it is served." };
    private readonly Option<string[]> plugins = Flag.Plugins();
    private readonly ServerArguments server = new();

    public static Command Create()
    {
        var serve = new ServeCommand();
        var command =
            new Command("serve", "Browse a folder's recordings, and queue and watch its campaigns.") { serve.folder, serve.plugins };
        serve.server.AddTo(command);
        command.SetAction(serve.ExecuteAsync);
        return command;
    }

    private async Task ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using ToolHost host = await ToolHost.StartAsync(parsed.GetValue(plugins), lab =>
        {
            lab.KeepQueueIn(parsed.GetRequiredValue(folder)).AddLivePage(server.Read(parsed));

            // At a terminal, each run has the progress bar and the keys of `run`.
            if (!Console.IsInputRedirected)
            {
                lab.AddObserver(new RunTerminal(answeredElsewhere: true));
            }
        });
        ServerArguments.Announce(host);
        foreach (Job job in host.Get<CampaignQueue>().Jobs.Where(job => job.State is JobState.Interrupted or JobState.Held))
        {
            Console.Error.WriteLine(Messages.Plain($"Job {job.Id}: {job.Campaign} into {job.Out} did not finish. Resume it on the page."));
        }

        await Task.Delay(Timeout.Infinite, cancellation);
    }
}
