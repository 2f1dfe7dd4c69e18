using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

/// <summary>What the methods that use a kit share: a flag for each raw standard and for each definition, and the kit file.</summary>
internal abstract class KitCommand : MakeCalibrationCommand
{
    private readonly Argument<string?> campaign =
        Flag.Optional("CAMPAIGN", "A campaign, to measure the standards with its devices instead of files.");
    private readonly Option<string> kitFile =
        Flag.Of<string>("--kit", "A YAML file with the coefficients of the kit's data sheet.", "FILE");
    private readonly Option<bool> perPort =
        Flag.Of<bool>("--per-port", "Guided: calibrate at the end of every element's cable. This makes delays absolute.");
    private readonly Option<bool> absolute =
        Flag.Of<bool>("--absolute", "The standards were where the antennas connect, so delays become absolute.");
    private readonly Dictionary<string, Option<string[]>> raw, defined;

    /// <param name="name">The method's name.</param>
    /// <param name="description">What it is for.</param>
    /// <param name="drivenPorts">1 or 2.</param>
    /// <param name="measured">The raw sweeps that it takes.</param>
    /// <param name="known">The standards that a Touchstone file may define.</param>
    protected KitCommand(string name, string description, int drivenPorts, string[] measured, string[] known)
        : base(name, description)
    {
        string each = drivenPorts == 2 ? ": one file for both ports, or a file each" : "";
        raw = measured.ToDictionary(standard => standard, standard => standard switch
        {
            "thru" or "line" => Files($"--{standard}", $"The raw {standard}.", 1),
            "isolation" => Files("--isolation", "A raw sweep with both ports terminated.", 1),
            "switch-terms" =>
                Files("--switch-terms", "The switch terms on the thru: forward in S21 and reverse in S12, or a file each.", 2),
            _ => Files($"--{standard}", $"The raw {standard}{each}.", drivenPorts),
        });
        defined = known.ToDictionary(standard => standard, standard => standard == "thru"
            ? Files("--kit-thru", "The thru's definition. By default it has no length.", 1)
            : Files($"--kit-{standard}", $"The {standard}'s definition{each}. By default it is ideal.", drivenPorts));
        Add(campaign);
        Array.ForEach<Option>([.. raw.Values, kitFile, .. defined.Values, perPort, absolute], Add);
    }

    /// <summary>For the methods that depend on a line's phase to add.</summary>
    protected Option<string> Cutoff { get; } =
        Flag.Of<string>("--cutoff", "For waveguide without --kit: the cutoff frequency, such as 21.08GHz for WR-28.", "FREQUENCY");

    protected abstract KitMethod Method(ParseResult parsed);

    protected override async Task<RfCalibration> MakeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        StandardSet kit = (parsed.GetValue(kitFile), parsed.Positive(Cutoff, "Hz")) switch
        {
            (null, var cutoff) => new() { Cutoff = cutoff ?? 0 },
            (var file, null) => KitFile.Load(file),
            _ => throw new InputException("With --kit, the cutoff belongs in the kit file, as 'cutoff'."),
        };
        KitMethod method = Method(parsed) with
        {
            Kit = With(kit, parsed, defined),
            AbsoluteDelays = parsed.GetValue(absolute),
            PerPort = parsed.GetValue(perPort),
        };

        // Raw files beside a campaign are refused as no standards at all are, with the message that gives the two ways.
        RfCalibration calibration = parsed.GetValue(campaign) is not { } path ? method.Solve(With(new(), parsed, raw))
            : raw.Values.Any(option => parsed.GetValue(option) is [_, ..]) ? method.Solve(new())
            : await GuideAsync(parsed, path, method, cancellation);
        if (method.AssumesIdealStandards)
        {
            await Console.Error.WriteLineAsync(
                "Standards without a definition (--kit, --kit-...) were taken as ideal, which real ones are not at high frequencies.");
        }

        return calibration;
    }

    /// <summary>A set with the files that were given in place of its own standards.</summary>
    private static StandardSet With(StandardSet set, ParseResult parsed, Dictionary<string, Option<string[]>> options)
    {
        StandardData[]? Given(string standard) =>
            options.TryGetValue(standard, out var option) && Read(parsed, option) is [_, ..] files ? files : null;
        return set with
        {
            ShortCircuit = Given("short") ?? set.ShortCircuit,
            OpenCircuit = Given("open") ?? set.OpenCircuit,
            Load = Given("load") ?? set.Load,
            Reflect = Given("reflect") ?? set.Reflect,
            Thru = Given("thru")?[0] ?? set.Thru,
            Line = Given("line")?[0] ?? set.Line,
            Isolation = Given("isolation")?[0] ?? set.Isolation,
            SwitchTerms = Given("switch-terms") ?? set.SwitchTerms,
        };
    }

    private static StandardData[] Read(ParseResult parsed, Option<string[]> option)
    {
        IReadOnlyList<string> paths = Wildcards.Expand(parsed.GetValue(option) ?? []);
        return paths.Count <= option.Arity.MaximumNumberOfValues
            ? [.. paths.Select(ReadTouchstone)]
            : throw new InputException($"{option.Name} takes at most {option.Arity.MaximumNumberOfValues}, but {paths.Count} files match.");
    }

    private static Option<string[]> Files(string name, string description, int most) => new(name)
    {
        Description = description,
        HelpName = "FILE",
        Arity = new(1, most),
        AllowMultipleArgumentsPerToken = most > 1,
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
    };
}
