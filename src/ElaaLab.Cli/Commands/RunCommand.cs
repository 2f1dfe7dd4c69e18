using ElaaLab.Live;

namespace ElaaLab.Cli.Commands;

internal sealed class RunCommand
{
    private readonly Argument<string> file = new("campaign") { Description = "The campaign file." };
    private readonly Option<string?> folder = Flag.Of<string?>("--out", "The folder for the recordings, estimates, report and log.", "DIR");
    private readonly Option<bool> resume = new("--resume") { Description = "Continue the run in that folder." };
    private readonly Option<bool> dryRun =
        Flag.Of<bool>("--dry-run", "Check the file, and print the run's time and size. No device is contacted.");
    private readonly Option<string?> again =
        Flag.Of<string?>("--again", "With --resume: measure these elements again, such as 12-14,40.", "ELEMENTS");
    private readonly Option<string?> point = new("--point") { Description = "The point that --again applies to.", HelpName = "NAME" };
    private readonly Option<bool> serve = new("--serve") { Description = "Show the run on a live page, which can also control it." };
    private readonly Option<string?> pathsFrom =
        Flag.Of<string?>("--paths-from", "The folder that the campaign's file names are relative to. By default, its own.", "DIR");
    private readonly ServerArguments server = new();
    private readonly Option<string[]> plugins = Flag.Plugins();
    private readonly Option<bool> yes = Flag.Yes(), force = Flag.Force(), json = Flag.Json();

    public static Command Create()
    {
        var run = new RunCommand();
        var command = new Command("run", "Measure a campaign.")
        {
            run.file, run.folder, run.resume, run.dryRun, run.serve, run.again, run.point, run.plugins, run.yes, run.force,
            run.json, run.pathsFrom,
        };
        run.server.AddTo(command);
        command.SetAction(run.ExecuteAsync);
        return command;
    }

    public static void AddTerminal(ElaaLabBuilder lab, bool answeredElsewhere = false, bool json = false) =>
        (json ? lab.AddObserver<RunJson>() : lab).AddObserver(new RunTerminal(answeredElsewhere)).AddObserver<RunResults>();

    private async Task ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        bool dry = parsed.GetValue(dryRun), live = parsed.GetValue(serve) && !dry;
        if (server.AreGiven(parsed) && !live && !dry)
        {
            throw new InputException("--port, --address and --host-name are for the live page, so they need --serve.");
        }

        if (dry && parsed.GetValue(json))
        {
            throw new InputException("--dry-run prints text only. Leave out --json.");
        }

        await using ToolHost host = await ToolHost.StartAsync(
            parsed.GetValue(plugins),
            lab => AddTerminal(live ? lab.AddLivePage(server.Read(parsed)) : lab, answeredElsewhere: live, parsed.GetValue(json)));
        string path = parsed.GetRequiredValue(file);
        Campaign campaign = parsed.GetValue(pathsFrom) is { } start
            ? Campaign.Parse(TextFile.Read(path, Files.Yaml.YamlFile.MaxBytes), Path.Join(start, Path.GetFileName(path)))
            : Campaign.Load(path);
        if (dry)
        {
            CampaignText.Print(host.Runner.Plan(campaign, parsed.GetValue(folder)));
            return;
        }

        var options = new RunOptions
        {
            Resume = parsed.GetValue(resume),
            Overwrite = parsed.GetValue(force),
            Prompts = parsed.GetValue(yes) ? PromptHandling.Confirm : PromptHandling.Wait,
            Again = parsed.GetValue(again) is { } elements ? ElementRange.ParseList(elements) : [],
            AgainAt = parsed.GetValue(point),
        };
        string place = parsed.GetValue(folder) is [_, ..] given
            ? given
            : throw new InputException("Add --out DIR to name the folder for the run.");
        CampaignRun run = host.Runner.Start(campaign, place, options, cancellation);
        if (live)
        {
            ServerArguments.Announce(host);
        }

        await host.Get<RunResults>().PrintAtEndAsync(run);
    }
}
