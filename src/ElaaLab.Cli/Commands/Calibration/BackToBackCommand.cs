using System.CommandLine;
using System.Numerics;
using ElaaLab.Calibration;
using ElaaLab.Files;
using ElaaLab.Hdf5;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Commands;

internal sealed class BackToBackCommand : MakeCalibrationCommand
{
    private readonly Argument<string[]> sources = new("SOURCE")
    {
        Description = "A campaign, whose devices are then guided through; or a Touchstone file for each port, in order; or a recording.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> attenuator = new("--attenuator")
    {
        Description = "Its loss, such as 30dB, or its Touchstone file.",
        Required = true,
    };

    private readonly Option<string> attenuatorDelay = new("--attenuator-delay")
    {
        Description = "The delay of an attenuator given by its loss, such as 100ps.",
    };

    private readonly Option<string> antennaDelay = new("--antenna-delay")
    {
        Description = "The delay inside the two antennas together, such as 0.3ns.",
    };

    private readonly Option<bool> shared = new("--shared") { Description = "One cable serves every element, as on a rail." };

    private readonly Option<string> parameter = new("--parameter")
    {
        Description = "The channel in Touchstone files.",
        DefaultValueFactory = _ => "S21",
    };

    private readonly Option<string> smooth = SmoothOption();

    public BackToBackCommand()
        : base(CalibrationMethod.BackToBack.Name, "Measure each port through a known attenuator. This makes delays absolute.")
    {
        Add(sources);
        Array.ForEach<Option>([attenuator, attenuatorDelay, antennaDelay, shared, parameter, smooth], Add);
    }

    public static Option<string> SmoothOption() =>
        new("--smooth") { Description = "Average the response over a sliding band, such as 200MHz.", HelpName = "BAND" };

    protected override async Task<RfCalibration> MakeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        // Everything that can be wrong is read before the operator is asked to connect anything.
        IReadOnlyList<string> files = Wildcards.Expand(parsed.GetRequiredValue(sources));
        Func<IReadOnlyList<double>, Complex[]> transmission = Attenuator(parsed.GetRequiredValue(attenuator));
        double extraDelay = (parsed.In(antennaDelay, "s") ?? 0) - (parsed.In(attenuatorDelay, "s") ?? 0);
        double smoothing = parsed.Positive(smooth, "Hz") ?? 0;
        bool isShared = parsed.GetValue(shared);

        RfCalibration Solve(Measurement[] ports, RecordingHeader? bench)
        {
            var method = new ResponseCalibration(
                bench?.Parameters is [var channel, ..] ? channel : parsed.GetRequiredValue(parameter).ToUpperInvariant(), smoothing);
            return isShared && ports.Length > 1
                ? throw new InputException(
                    $"--shared takes one measurement, but {ports.Length} were given. Leave it out to calibrate each port.")
                : From(method.BackToBack(ports, transmission(ports[0].Frequencies), extraDelay) with { IsShared = isShared }, files, bench);
        }

        if (files is [var campaign] && IsCampaign(campaign))
        {
            return await GuideAsync(parsed, campaign, async (guide, bench) =>
            {
                double loss = -20 * Math.Log10(transmission(bench.Frequencies).Average(value => value.Magnitude));
                return Solve(await guide.BackToBackAsync(Math.Round(loss, 9) + 0.0, isShared), bench);
            }, cancellation);
        }

        using Recording? recording = files is [var file] && Hdf5File.IsHdf5(file) ? Recording.Open(file) : null;
        return Solve(
            recording is null ? [.. files.Select(ReadTouchstone)] : StandardFiles.Elements(recording.Content, files[0]), recording?.Header);
    }

    private Func<IReadOnlyList<double>, Complex[]> Attenuator(string text)
    {
        if (File.Exists(text) || Path.GetExtension(text).ToUpperInvariant() is ".S2P" or ".TS")
        {
            Measurement measured = ReadTouchstone(text);
            return frequencies => [.. measured.AsTwoPort(SoltCalibration.TouchstoneOrder, frequencies).Select(point => point.S21)];
        }

        // People write a loss with either sign.
        double loss = Math.Abs(attenuator.Read(text, "dB"));
        return loss <= 200
            ? frequencies => [.. frequencies.Select(_ => new Complex(Math.Pow(10, -loss / 20), 0))]
            : throw new InputException("--attenuator must be between 0 and 200 dB.");
    }
}
