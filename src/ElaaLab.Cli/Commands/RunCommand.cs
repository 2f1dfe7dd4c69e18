using System.CommandLine;
using ElaaLab.Campaigns;
using ElaaLab.Cli.Terminal;
using ElaaLab.Live;

namespace ElaaLab.Cli.Commands;

internal sealed class RunCommand
{
    private readonly Argument<string> file = new("campaign") { Description = "The campaign file." };
    private readonly Option<string?> folder = new("--out", "-o")
    {
        Description = "The folder for the recordings, estimates, report and log.",
        HelpName = "DIR",
    };
    private readonly Option<bool> resume = new("--resume") { Description = "Go on with the run in that folder." };
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "Check the file and state what the run will take, without touching a device.",
    };
    private readonly Option<string?> again = new("--again")
    {
        Description = "With --resume: measure these elements again, such as 12-14,40.",
        HelpName = "ELEMENTS",
    };
    private readonly Option<string?> point = new("--point") { Description = "The point that --again applies to.", HelpName = "NAME" };
    private readonly Option<bool> serve = new("--serve") { Description = "Show the run on a live page, which can also steer it." };
    private readonly ServerArguments server = new();
    private readonly Option<string[]> plugins = CommonOptions.Plugins();
    private readonly Option<bool> yes = CommonOptions.Yes(), force = CommonOptions.Force();

    public static Command Create()
    {
        var run = new RunCommand();
        var command = new Command("run", "Measure a campaign.")
        {
            run.file, run.folder, run.resume, run.dryRun, run.serve, run.again, run.point, run.plugins, run.yes, run.force,
        };
        run.server.AddTo(command);
        command.SetAction(run.ExecuteAsync);
        return command;
    }

    private async Task ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var campaign = Campaign.Load(parsed.GetRequiredValue(file), CommonOptions.LoadPlugins(parsed, plugins));
        if (parsed.GetValue(dryRun))
        {
            CampaignText.Print(campaign, Forecast.Of(campaign, parsed.GetValue(folder)));
            return;
        }

        if (server.AreGiven(parsed) && !parsed.GetValue(serve))
        {
            throw new InputException("--port, --address and --host-name are for the live page, so they need --serve.");
        }

        ServerOptions? live = parsed.GetValue(serve) ? server.Read(parsed) : null;
        using var run = new CampaignRun(campaign, Options(parsed));
        await using WebServer? web = live is null ? null : await LiveServer.StartAsync(live, run);
        if (web is not null)
        {
            ServerArguments.Announce(web);
        }

        var results = new RunResults(run);
        try
        {
            await RunTerminal.AttendAsync(run, answeredElsewhere: web is not null, () => CampaignHost.RunAsync(run, cancellation));
        }
        finally
        {
            results.Print();
        }
    }

    private RunOptions Options(ParseResult parsed)
    {
        var options = new RunOptions(parsed.GetValue(folder) ?? "")
        {
            Resume = parsed.GetValue(resume),
            Force = parsed.GetValue(force),
            Unattended = parsed.GetValue(yes),
            Again = parsed.GetValue(again) is { } elements ? OperatorCommands.Elements(elements) : [],
            AgainAt = parsed.GetValue(point),
        };
        return options switch
        {
            { Folder: "" } => throw new InputException("Say where the run should go, with --out DIR."),
            { Resume: true, Force: true } => throw new InputException("--resume keeps the run and --force replaces it. Give one of them."),
            { Again.Count: > 0, Resume: false } =>
                throw new InputException("--again measures part of an existing run, so it needs --resume."),
            { AgainAt: not null, Again.Count: 0 } => throw new InputException("--point says where --again applies, so it needs --again."),
            _ => options,
        };
    }
}
