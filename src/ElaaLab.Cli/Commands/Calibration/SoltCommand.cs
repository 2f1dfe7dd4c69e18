using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

/// <summary>The commands <c>sol</c> and <c>solt</c>.</summary>
internal sealed class SoltCommand : MakeCalibrationCommand
{
    private readonly bool twoPort;

    private readonly Argument<string?> campaign =
        Flag.Optional("CAMPAIGN", "A campaign whose devices to guide through, in place of files.");
    private readonly Option<string[]> shorts, opens, loads, kitShorts, kitOpens, kitLoads;
    private readonly Option<string[]> thru = Files("--thru", "The raw thru.", most: 1);
    private readonly Option<string[]> kitThru = Files("--kit-thru", "The thru's definition. By default it has no length.", most: 1);
    private readonly Option<string[]> isolation = Files("--isolation", "A raw sweep with both ports terminated.", most: 1);
    private readonly Option<string[]> switchTerms = Files(
        "--switch-terms", "The switch terms on the thru: forward in S21 and reverse in S12, or a file each.", most: 2);
    private readonly Option<int?> port = Flag.Count("--port", "The analyser port to take from the files. By default 1.", 9);
    private readonly Option<bool> perPort =
        Flag.Of<bool>("--per-port", "Guided: calibrate at the end of every element's cable. This makes delays absolute.");
    private readonly Option<bool> absolute =
        Flag.Of<bool>("--absolute", "The standards were where the antennas connect, so delays become absolute.");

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
        KitMethod method = twoPort ? new SoltMethod() : new SolMethod { Port = parsed.GetValue(port) ?? 1 };
        StandardSet kit = Standards(parsed, kitShorts, kitOpens, kitLoads, kitThru), raw = Standards(parsed, shorts, opens, loads, thru);
        method = method with { Kit = kit, AbsoluteDelays = parsed.GetValue(absolute), PerPort = parsed.GetValue(perPort) };
        raw = raw with { Isolation = Read(parsed, isolation).SingleOrDefault(), SwitchTerms = Read(parsed, switchTerms) };

        // Raw files beside a campaign are refused as no standards at all are, with the message that gives the two ways.
        bool anyFile = new[] { shorts, opens, loads, thru, isolation, switchTerms }.Any(option => parsed.GetValue(option) is [_, ..]);
        RfCalibration calibration = parsed.GetValue(campaign) is not { } path ? method.Solve(raw)
            : anyFile ? method.Solve(new())
            : await GuideAsync(parsed, path, method, cancellation);
        if (method.AssumesIdealStandards)
        {
            await Console.Error.WriteLineAsync(
                "Standards without a --kit-... definition were taken as ideal, which real ones are not at microwave frequencies.");
        }

        return calibration;
    }

    private static StandardData[] Read(ParseResult parsed, Option<string[]> option)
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
}
