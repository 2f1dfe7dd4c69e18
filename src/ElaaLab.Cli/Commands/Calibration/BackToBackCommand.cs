using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class BackToBackCommand : MakeCalibrationCommand
{
    private readonly Argument<string[]> sources = Flag.Files(
        "SOURCE", "A campaign, to measure with its devices; or a Touchstone file for each port, in order; or a recording.");
    private readonly Option<string> attenuator = new("--attenuator")
    {
        Description = "Its loss, such as 30dB, or its Touchstone file.",
        Required = true,
    };

    private readonly Option<string> attenuatorDelay =
        Flag.Of<string>("--attenuator-delay", "The delay of an attenuator given by its loss, such as 100ps.");
    private readonly Option<string> antennaDelay =
        Flag.Of<string>("--antenna-delay", "The delay inside the two antennas together, such as 0.3ns.");
    private readonly Option<bool> shared = new("--shared") { Description = "One cable serves every element, as on a rail." };
    private readonly Option<string> parameter = new("--parameter")
    {
        Description = "The channel in Touchstone files.",
        DefaultValueFactory = _ => "S21",
    };

    private readonly Option<string> smooth = SmoothOption();

    public BackToBackCommand()
        : base("back-to-back", "Measure each port through a known attenuator. This makes delays absolute.")
    {
        Add(sources);
        Array.ForEach<Option>([attenuator, attenuatorDelay, antennaDelay, shared, parameter, smooth], Add);
    }

    public static Option<string> SmoothOption() =>
        new("--smooth") { Description = "Average the response over a sliding band, such as 200MHz.", HelpName = "BAND" };

    protected override async Task<RfCalibration> MakeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        IReadOnlyList<string> files = Wildcards.Expand(parsed.GetRequiredValue(sources));
        string pad = parsed.GetRequiredValue(attenuator);
        bool measured = File.Exists(pad) || Path.GetExtension(pad).ToUpperInvariant() is ".S2P" or ".TS";
        var method = new BackToBackMethod
        {
            Attenuator = measured ? ReadTouchstone(pad) : null,
            Attenuation = measured ? null : attenuator.Read(pad, "dB"),
            AntennaDelay = parsed.In(antennaDelay, "s") ?? 0,
            AttenuatorDelay = parsed.In(attenuatorDelay, "s") ?? 0,
            Smoothing = parsed.Positive(smooth, "Hz") ?? 0,
            IsShared = parsed.GetValue(shared),
            Parameter = parsed.GetRequiredValue(parameter).ToUpperInvariant(),
        };
        return files is [var campaign] && IsCampaign(campaign)
            ? await GuideAsync(parsed, campaign, method, cancellation)
            : method.Solve(files, warning => Messages.Warn(warning));
    }
}
