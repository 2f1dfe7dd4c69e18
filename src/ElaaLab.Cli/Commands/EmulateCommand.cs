using System.CommandLine;
using System.Net;
using ElaaLab.Campaigns;
using ElaaLab.Cli.Terminal;
using ElaaLab.Emulators.Rehearsing;
using ElaaLab.Files;
using ElaaLab.Plugins;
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

    private readonly Argument<string?> file = new("campaign")
    {
        Description = "The campaign whose instruments to stand in for. By default, an analyser and a switch of 32 ports.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> folder = new("--out", "-o")
    {
        Description = "The folder for the rehearsal's campaign. By default a temporary one.",
        HelpName = "DIR",
    };
    private readonly Option<bool> run = new("--run")
    {
        Description = "Run the rehearsal into that folder, confirming every prompt, and then stop.",
    };
    private readonly Option<string?> scene = new("--scene")
    {
        Description = "A YAML file with the scene, written as for the simulated receiver.",
        HelpName = "FILE",
    };
    private readonly Option<string?> model = new("--model")
    {
        Description = $"The receiver to emulate: {string.Join(", ", Models)}.",
        HelpName = "NAME",
    };
    private readonly Option<bool> instant = new("--instant") { Description = "Let sweeps, moves and settling take no time." };
    private readonly Option<string?> faults = new("--faults")
    {
        Description = "The share of sweeps that go wrong, such as 0.01 or 1%.",
        HelpName = "SHARE",
    };
    private readonly Option<bool> portmapper = new("--portmapper")
    {
        Description = "Serve a VXI-11 receiver's portmapper on 127.0.0.1:111, for other clients.",
    };
    private readonly Option<bool> force = CommonOptions.Force();

    private static IEnumerable<string> Models => Enum.GetNames<ReceiverModel>().Select(Names.Key);

    public static Command Create()
    {
        var emulate = new EmulateCommand();
        var command = new Command("emulate", "Serve stand-ins for a campaign's instruments, to rehearse it without hardware.")
        {
            emulate.file, emulate.folder, emulate.run, emulate.scene, emulate.model,
            emulate.instant, emulate.faults, emulate.portmapper, emulate.force,
        };
        command.SetAction(emulate.ExecuteAsync);
        return command;
    }

    private static void Describe(Rehearsal rehearsal, Bench bench)
    {
        Messages.Table("", rehearsal.StandIns.Select(standIn => new[] { standIn.Name, standIn.Endpoint.Resource }));
        foreach (var (index, source) in rehearsal.Scene.Sources.Index())
        {
            string blocked = source.Blocked.Count > 0 ? $", blocked at {string.Join(", ", source.Blocked)}" : "";
            var (x, y, z) = source.Locate(bench.Array);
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

    private async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(folder) is { Length: > 0 } given)
        {
            return await RehearseAsync(parsed, given, cancellation);
        }

        DirectoryInfo temporary = parsed.GetValue(run)
            ? throw new InputException("Say where the rehearsal should go, with --out DIR.")
            : Directory.CreateTempSubdirectory("elaalab-");
        try
        {
            return await RehearseAsync(parsed, temporary.FullName, cancellation);
        }
        finally
        {
            temporary.Delete(recursive: true);
        }
    }

    private async Task<int> RehearseAsync(ParseResult parsed, string place, CancellationToken cancellation)
    {
        PluginCatalog plugins = PluginCatalog.Discover();
        var (lines, bench) = Load(parsed.GetValue(file), plugins);
        string copy = Path.Join(place, "rehearsal.yaml");
        if (parsed.GetValue(file) is { } original && Path.GetFullPath(original) == Path.GetFullPath(copy))
        {
            throw new InputException($"{original} would be replaced by its own rehearsal. Choose another folder with --out.");
        }

        await using Rehearsal rehearsal = await Rehearsal.StartAsync(lines, bench, Options(parsed, place));
        string[] outputs = [copy, .. rehearsal.Files.Select(name => Path.Join(place, name))];
        Array.ForEach(outputs, path => OutputFile.RefuseToOverwrite(path, parsed.GetValue(force)));
        OutputFile.WriteText(copy, rehearsal.CampaignText);
        Array.ForEach(outputs[1..], File.Delete);
        Campaign.Load(copy, plugins);
        rehearsal.RecordCaptures();
        Describe(rehearsal, bench);
        try
        {
            return parsed.GetValue(run)
                ? await RunAsync(copy, place, parsed.GetValue(force), cancellation)
                : await ServeAsync(copy, cancellation);
        }
        finally
        {
            if (rehearsal.Lab.Faults.Injected is { Count: > 0 } injected)
            {
                string kinds = string.Join(", ", injected.Select(kind => $"{kind.Value} {Names.Key(kind.Key.ToString())}"));
                Console.Error.WriteLine($"Faults in {rehearsal.Lab.Sweeps} sweeps: {kinds}.");
            }
        }
    }

    private static (YamlMap Lines, Bench Bench) Load(string? path, PluginCatalog plugins)
    {
        if (path is not null)
        {
            var campaign = Campaign.Load(path, plugins, calibrated: false);
            return (YamlFile.Parse(campaign.Text, path), campaign.Bench);
        }

        YamlMap lines = YamlFile.Parse(DefaultCampaign, "the default campaign");
        var bound = lines.Bind<CampaignFile>();
        return (lines, new(bound.Sweep, bound.Array.Geometry(".")));
    }

    private static Task<int> RunAsync(string copy, string place, bool force, CancellationToken cancellation) => RunCommand.Create()
        .Parse([Path.GetFullPath(copy), "--out", Path.GetFullPath(place), "--yes", $"--force={force}"])
        .InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, cancellation);

    private static async Task<int> ServeAsync(string copy, CancellationToken cancellation)
    {
        Console.WriteLine(Messages.Plain($"campaign  {copy}"));
        Console.Error.WriteLine("Serving until Ctrl-C. Give that campaign to 'elaalab run' or 'elaalab devices' in another terminal.");
        await Task.Delay(Timeout.Infinite, cancellation);
        return ExitStatus.Done;
    }

    private RehearsalOptions Options(ParseResult parsed, string place) => new(Path.GetFullPath(place))
    {
        Scene = parsed.GetValue(scene) is { } path ? LoadScene(path) : null,
        Model = parsed.GetValue(model) is not { } name ? null
            : Enum.GetValues<ReceiverModel>().Cast<ReceiverModel?>().FirstOrDefault(one => Names.Same($"{one}", name))
                ?? throw new InputException($"--model '{name}' is not known. {Names.Suggest(name, Models)}"),
        Instant = parsed.GetValue(instant),
        FaultRate = Share(parsed.GetValue(faults) ?? "0"),
        Portmapper = parsed.GetValue(portmapper) ? IPAddress.Loopback : null,
    };
}
