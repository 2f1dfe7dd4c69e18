using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class OverTheAirCommand : MakeCalibrationCommand
{
    private readonly Argument<string> input = new("SOURCE")
    {
        Description = "A campaign, to measure with its devices, or a recording of the source.",
    };

    private readonly Option<string> source = new("--source")
    {
        Description = "Where the source stands, in the array's coordinates, such as 3m,0,0.",
        HelpName = "X,Y,Z",
        Required = true,
    };

    private readonly Option<string> smooth = BackToBackCommand.SmoothOption();

    public OverTheAirCommand()
        : base("over-the-air", "Measure a source at a known position. This makes delays absolute, and includes the antennas.")
    {
        Add(input);
        Add(source);
        Add(smooth);
    }

    protected override async Task<RfCalibration> MakeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(input);
        Point3 position = Position(parsed.GetRequiredValue(source));
        var method = new OverTheAirMethod { Source = position, Smoothing = parsed.Positive(smooth, "Hz") ?? 0 };
        return IsCampaign(path) ? await GuideAsync(parsed, path, method, cancellation) : method.Solve(path);
    }

    /// <summary>Semicolons leave the comma free to be a decimal mark.</summary>
    private Point3 Position(string text) => text.Split(text.Contains(';') ? ';' : ',') is [var x, var y, var z]
        ? new(source.Read(x, "m"), source.Read(y, "m"), source.Read(z, "m"))
        : throw new InputException($"--source: '{text}' is not a position. Write x, y and z with their units, such as 3m,0.5m,0.");
}
