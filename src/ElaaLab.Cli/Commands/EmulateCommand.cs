using ElaaLab.Emulators;
using ElaaLab.Files.Yaml;
using ElaaLab.Simulation;

namespace ElaaLab.Cli.Commands;

internal sealed class EmulateCommand
{
    private const string DefaultCampaign = """
        name: bench
        sweep: { start: 2 GHz, stop: 2.5 GHz, points: 101, if_bandwidth: 10 kHz }
        array: { shape: line, elements: 32, spacing: 60 mm }
        receiver: { plugin: vna, resource: "TCPIP::vna::5025::SOCKET" }
        selector: { plugin: scpi-switch, resource: "TCPIP::switch::5025::SOCKET" }
        """;

    private readonly Argument<string?> file =
        Flag.Optional("campaign", "The campaign whose instruments are emulated. By default, an analyser and a switch of 32 ports.");
    private readonly Option<string?> folder =
        Flag.Of<string?>("--out", "The folder for the rehearsal's campaign. By default a temporary one.", "DIR");
    private readonly Option<bool> run =
        Flag.Of<bool>("--run", "Run the rehearsal into that folder, confirming every prompt, and then stop.");
    private readonly Option<string?> scene =
        Flag.Of<string?>("--scene", "A YAML file with the scene, written as for the simulated receiver.", "FILE");
    private readonly Option<string?> model = new("--model")
    {
        Description = $"The receiver to emulate: {string.Join(", ", Models)}.",
        HelpName = "NAME",
    };
    private readonly Option<bool> instant = new("--instant") { Description = "Let sweeps, moves and settling take no time." };
    private readonly Option<string?> faults =
        Flag.Of<string?>("--faults", "The share of sweeps that get a fault, such as 0.01 or 1%.", "SHARE");
    private readonly Option<bool> portmapper =
        Flag.Of<bool>("--portmapper", "Serve a VXI-11 receiver's portmapper on 127.0.0.1:111, for other clients.");
    private readonly Option<bool> force = Flag.Force();

    private static IEnumerable<string> Models => Enum.GetNames<ReceiverModel>().Select(Names.Key);

    public static Command Create()
    {
        var emulate = new EmulateCommand();
        var command = new Command("emulate", "Emulate a campaign's instruments, to rehearse it without hardware.")
        {
            emulate.file, emulate.folder, emulate.run, emulate.scene, emulate.model,
            emulate.instant, emulate.faults, emulate.portmapper, emulate.force,
        };
        command.SetAction(emulate.ExecuteAsync);
        return command;
    }

    private static void Describe(Rehearsal rehearsal)
    {
        Messages.Table("", rehearsal.Instruments.Select(instrument => new[] { instrument.Name, instrument.Resource }));
        foreach (var (index, source) in rehearsal.Scene.Sources.Index())
        {
            string blocked = source.Blocked.Count > 0 ? $", blocked at {string.Join(", ", source.Blocked)}" : "";
            var (x, y, z) = source.Locate(rehearsal.Array);
            Console.Error.WriteLine($"The scene has {(index == 0 ? "the user" : "a scatterer")} at {x:F3}, {y:F3}, {z:F3} m{blocked}.");
        }

        Messages.Warn(rehearsal.Notes);
    }

    /// <summary>A scene file holds the scene itself, or is a campaign whose simulated receiver has one.</summary>
    private static Scene LoadScene(string path)
    {
        YamlMap lines = YamlFile.Load(path), owner = lines["receiver"] as YamlMap ?? lines;
        return (owner["scene"] ?? lines).Bind<Scene>("a scene");
    }

    private static double Share(string text) =>
        (text.EndsWith('%') ? Quantity.Parse(text[..^1], "") / 100 : Quantity.Parse(text, "")) is >= 0 and <= 1 and var share
            ? share
            : throw new InputException("--faults must be a share between 0 and 1, such as 0.01 or 1%.");

    private async Task ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(folder) is { Length: > 0 } given)
        {
            await RehearseAsync(parsed, given, cancellation);
            return;
        }

        DirectoryInfo temporary = parsed.GetValue(run)
            ? throw new InputException("Add --out DIR to name the folder for the rehearsal.")
            : Directory.CreateTempSubdirectory("elaalab-");
        try
        {
            await RehearseAsync(parsed, temporary.FullName, cancellation);
        }
        finally
        {
            PatientFiles.DeleteFolder(temporary.FullName, recursive: true);
        }
    }

    private async Task RehearseAsync(ParseResult parsed, string place, CancellationToken cancellation)
    {
        await using ToolHost host = await ToolHost.StartAsync(pluginFolders: null, lab => RunCommand.AddTerminal(lab));
        Campaign campaign = parsed.GetValue(file) is { } path ? Campaign.Load(path) : Campaign.Parse(DefaultCampaign);
        await using Rehearsal rehearsal = await Rehearsal.StartAsync(host.Runner, campaign, place, Options(parsed));
        Describe(rehearsal);
        try
        {
            var options = new RunOptions { Overwrite = parsed.GetValue(force), Prompts = PromptHandling.Confirm };
            await (parsed.GetValue(run)
                ? host.Get<RunResults>().PrintAtEndAsync(
                    host.Runner.Start(rehearsal.Campaign, Path.GetFullPath(place), options, cancellation))
                : ServeAsync(rehearsal.Campaign.Path, cancellation));
        }
        finally
        {
            if (rehearsal.Faults is { Count: > 0 } injected)
            {
                Console.Error.WriteLine(
                    $"Faults in {rehearsal.Sweeps} sweeps: {string.Join(", ", injected.Select(k => $"{k.Value} {k.Key}"))}.");
            }
        }
    }

    private static Task ServeAsync(string copy, CancellationToken cancellation)
    {
        Console.WriteLine(Messages.Plain($"campaign  {copy}"));
        Console.Error.WriteLine("Serving until Ctrl-C. Give that campaign to 'elaalab run' or 'elaalab devices' in another terminal.");
        return Task.Delay(Timeout.Infinite, cancellation);
    }

    private RehearsalOptions Options(ParseResult parsed) => new()
    {
        Scene = parsed.GetValue(scene) is { } path ? LoadScene(path) : null,
        Model = parsed.GetValue(model) is not { } name ? null
            : Enum.GetValues<ReceiverModel>().Cast<ReceiverModel?>().FirstOrDefault(one => Names.Same($"{one}", name))
                ?? throw new InputException($"--model '{name}' is not known. {Names.Suggest(name, Models)}"),
        Instant = parsed.GetValue(instant),
        FaultRate = Share(parsed.GetValue(faults) ?? "0"),
        Portmapper = parsed.GetValue(portmapper),
        Overwrite = parsed.GetValue(force),
    };
}
