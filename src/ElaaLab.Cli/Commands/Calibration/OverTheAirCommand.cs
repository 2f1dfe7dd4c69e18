using System.CommandLine;
using ElaaLab.Calibration;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Commands;

internal sealed class OverTheAirCommand : MakeCalibrationCommand
{
    private readonly Argument<string> input = new("SOURCE")
    {
        Description = "A campaign, whose devices are then guided through, or a recording of the source.",
    };

    private readonly Option<string> source = new("--source")
    {
        Description = "Where the source stands, in the array's coordinates, such as 3m,0,0.",
        HelpName = "X,Y,Z",
        Required = true,
    };

    private readonly Option<string> smooth = BackToBackCommand.SmoothOption();

    public OverTheAirCommand()
        : base(
            CalibrationMethod.OverTheAir.Name,
            "Measure a source at a known position. This makes delays absolute, and includes the antennas.")
    {
        Add(input);
        Add(source);
        Add(smooth);
    }

    protected override async Task<RfCalibration> MakeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(input);
        Point3 position = Position(parsed.GetRequiredValue(source));
        double smoothing = parsed.Positive(smooth, "Hz") ?? 0;

        RfCalibration Solve(Measurement[] ports, RecordingHeader bench)
        {
            var method = new ResponseCalibration(bench.Parameters is [var channel, ..] ? channel : "S21", smoothing);
            return From(method.OverTheAir(ports, bench.Geometry, position), [path], bench);
        }

        if (IsCampaign(path))
        {
            return await GuideAsync(
                parsed, path, async (guide, bench) => Solve(await guide.OverTheAirAsync(position), bench), cancellation);
        }

        using var recording = Recording.Open(path);
        return Solve(StandardFiles.Elements(recording.Content, path), recording.Header);
    }

    /// <summary>Semicolons leave the comma free to be a decimal mark.</summary>
    private Point3 Position(string text) => text.Split(text.Contains(';') ? ';' : ',') is [var x, var y, var z]
        ? new(source.Read(x, "m"), source.Read(y, "m"), source.Read(z, "m"))
        : throw new InputException($"--source: '{text}' is not a position. Write x, y and z with their units, such as 3m,0.5m,0.");
}
