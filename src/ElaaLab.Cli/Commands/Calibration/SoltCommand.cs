using System.CommandLine;
using ElaaLab.Calibration;
using ElaaLab.Files;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Commands;

/// <summary>The commands <c>sol</c> and <c>solt</c>.</summary>
internal sealed class SoltCommand : MakeCalibrationCommand
{
    private readonly bool twoPort;

    private readonly Argument<string?> campaign = new("CAMPAIGN")
    {
        Description = "A campaign whose devices to guide through, in place of files.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> shorts, opens, loads, kitShorts, kitOpens, kitLoads;
    private readonly Option<string[]> thru = Files("--thru", "The raw thru.", most: 1);
    private readonly Option<string[]> kitThru = Files("--kit-thru", "The thru's definition. By default it has no length.", most: 1);
    private readonly Option<string[]> isolation = Files("--isolation", "A raw sweep with both ports terminated.", most: 1);
    private readonly Option<string[]> switchTerms = Files(
        "--switch-terms", "The switch terms on the thru: forward in S21 and reverse in S12, or a file each.", most: 2);
    private readonly Option<int?> port = CommonOptions.Count("--port", "The analyser port to take from the files. By default 1.", 9);

    private readonly Option<bool> perPort = new("--per-port")
    {
        Description = "Guided: calibrate at the end of every element's cable. This makes delays absolute.",
    };

    private readonly Option<bool> absolute = new("--absolute")
    {
        Description = "The standards were where the antennas connect, so delays become absolute.",
    };

    public SoltCommand(bool twoPort)
        : base(twoPort ? "solt" : "sol", twoPort ? "Two-port short-open-load-thru." : "One-port short-open-load.")
    {
        this.twoPort = twoPort;
        string each = twoPort ? ": one file for both ports, or a file each" : "";
        Option<string[]> Raw(string standard) => Files($"--{standard}", $"The raw {standard}{each}.", twoPort ? 2 : 1);
        Option<string[]> Kit(string standard) =>
            Files($"--kit-{standard}", $"The {standard}'s definition{each}. By default it is ideal.", twoPort ? 2 : 1);

        (shorts, opens, loads) = (Raw("short"), Raw("open"), Raw("load"));
        (kitShorts, kitOpens, kitLoads) = (Kit("short"), Kit("open"), Kit("load"));
        Option[] own = twoPort ? [thru, kitThru, switchTerms, isolation] : [port];
        Add(campaign);
        Array.ForEach<Option>([shorts, opens, loads, kitShorts, kitOpens, kitLoads, .. own, perPort, absolute], Add);
    }

    protected override async Task<RfCalibration> MakeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        StandardSet kit = Standards(parsed, kitShorts, kitOpens, kitLoads, kitThru);
        StandardSet raw = Standards(parsed, shorts, opens, loads, thru) with
        {
            Isolation = Read(parsed, isolation).SingleOrDefault(),
            SwitchTerms = Read(parsed, switchTerms),
        };
        string? path = parsed.GetValue(campaign);
        bool everyPort = parsed.GetValue(perPort), anyFile = raw.All.Any() || raw.SwitchTerms.Count > 0 || raw.Isolation is not null;
        if (path is null ? !IsComplete(raw) || everyPort : anyFile)
        {
            throw new InputException(
                "Give either a campaign to be guided through, or the raw standards with --short, "
                + $"--open{(twoPort ? ", --load and --thru" : " and --load")}. --per-port needs a campaign.");
        }

        RfCalibration calibration = path is null
            ? FromFiles(raw, kit, parsed.GetValue(port) ?? 1)
            : await GuideAsync(parsed, path, (guide, bench) => GuidedAsync(guide, bench, kit, path, everyPort), cancellation);
        if (!IsComplete(kit))
        {
            await Console.Error.WriteLineAsync(
                "Standards without a --kit-... definition were taken as ideal, which real ones are not at microwave frequencies.");
        }

        return calibration with { AbsoluteDelays = parsed.GetValue(absolute) || everyPort };
    }

    private static Measurement[] Read(ParseResult parsed, Option<string[]> option)
    {
        IReadOnlyList<string> paths = Wildcards.Expand(parsed.GetValue(option) ?? []);
        return paths.Count <= option.Arity.MaximumNumberOfValues
            ? [.. paths.Select(ReadTouchstone)]
            : throw new InputException($"{option.Name} takes at most {option.Arity.MaximumNumberOfValues}, but {paths.Count} files match.");
    }

    private static StandardSet Standards(ParseResult parsed, params Option<string[]>[] shortOpenLoadThru) => new()
    {
        ShortCircuit = Read(parsed, shortOpenLoadThru[0]),
        OpenCircuit = Read(parsed, shortOpenLoadThru[1]),
        Load = Read(parsed, shortOpenLoadThru[2]),
        Thru = Read(parsed, shortOpenLoadThru[3]).SingleOrDefault(),
    };

    private static Option<string[]> Files(string name, string description, int most) => new(name)
    {
        Description = description,
        HelpName = "FILE",
        Arity = new(1, most),
        AllowMultipleArgumentsPerToken = most > 1,
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
    };

    private bool IsComplete(StandardSet set) =>
        set is { ShortCircuit.Count: > 0, OpenCircuit.Count: > 0, Load.Count: > 0 } && (set.Thru is not null || !twoPort);

    private RfCalibration FromFiles(StandardSet raw, StandardSet kit, int number) => From(
        Solve(raw, kit, twoPort ? SoltCalibration.TouchstoneOrder : [$"S{number}{number}"]),
        raw.All.Concat(raw.SwitchTerms).Concat(kit.All).Select(standard => standard.Name));

    private RfCalibration Solve(StandardSet raw, StandardSet kit, IReadOnlyList<string> parameters) =>
        twoPort ? new SoltCalibration(raw, kit).TwoPort(parameters) : new SoltCalibration(raw, kit).OnePort(parameters[0]);

    private async Task<RfCalibration> GuidedAsync(
        GuidedProcedure guide, RecordingHeader bench, StandardSet kit, string path, bool everyPort)
    {
        IReadOnlyList<string> parameters = twoPort ? guide.TwoPortParameters() : [guide.OnePortParameter()];
        foreach (Measurement definition in kit.All)
        {
            // A kit that does not cover the sweep is refused before the operator connects anything.
            _ = new Regridding(definition.Frequencies, bench.Frequencies, definition.Name);
        }

        StandardSet[] measured = await guide.StandardsAsync(twoPort ? [parameters[0], parameters[3]] : parameters, shared: !everyPort);
        RfCalibration[] ports = [.. measured.Select(raw => Solve(raw, kit, parameters))];
        RfCalibration all = ports[0] with
        {
            IsShared = !everyPort,
            Terms = [.. ports.SelectMany(one => one.Terms)],
            Warnings = [.. ports.SelectMany(
                (one, n) => one.Warnings.Select(warning => everyPort ? $"at element {n + 1}, {warning}" : warning))],
        };
        return From(all, kit.All.Select(standard => standard.Name).Prepend(path), bench);
    }
}
