using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class ShowCalibrationCommand : Command
{
    public ShowCalibrationCommand()
        : base("show", "Describe a calibration.")
    {
        var file = new Argument<string>("CALIBRATION") { Description = "A file made by elaalab calibrate." };
        var json = Flag.Json();
        Add(file);
        Add(json);
        SetAction(parsed => Print(parsed.GetRequiredValue(file), parsed.GetValue(json)));
    }

    public static void Print(string path, bool json)
    {
        var calibration = RfCalibration.Load(path);
        IReadOnlyList<ErrorTermSummary> terms = calibration.Summarise();
        if (json)
        {
            JsonOutput.Print(new
            {
                Kind = "calibration",
                File = calibration.Name,
                calibration.Method,
                calibration.Ports,
                Shared = calibration.IsShared,
                calibration.AbsoluteDelays,
                calibration.Parameters,
                StartHz = calibration.Frequencies[0],
                StopHz = calibration.Frequencies[^1],
                Points = calibration.Frequencies.Count,
                Terms = terms.Select(term => new { term.Name, LevelDb = term.LevelsDb, DelayS = term.Delays }),
                calibration.Receiver,
                calibration.Provenance,
                calibration.Warnings,
            });
            return;
        }

        string band = $"{Quantity.Format(calibration.Frequencies[0], "Hz")} to {Quantity.Format(calibration.Frequencies[^1], "Hz")}";
        Console.WriteLine(Messages.Plain($"{path}: {calibration.Method}, for {string.Join(", ", calibration.Parameters)}"));
        Messages.Table("  ",
        [
            ["ports", calibration.IsShared ? "one, for every element" : $"{calibration.Ports}"],
            ["frequencies", $"{calibration.Frequencies.Count}, from {band}"],
            ["delays", calibration.AbsoluteDelays ? "absolute" : "not absolute"],
            .. terms.Select(term => new[] { term.Name.Replace('_', ' '), Describe(term) }),
            .. calibration.Provenance.Where(entry => entry.Key is "thru" or "line").Select(entry => new[] { entry.Key, entry.Value }),
            ["receiver", calibration.Receiver?.Identity ?? "not known"],
            ["made", calibration.Provenance.GetValueOrDefault("time", "not known")],
        ]);
        Warn(calibration);
    }

    public static void Warn(RfCalibration calibration) => Messages.Warn(calibration.Warnings.Select(text => $"Calibration: {text}"));

    private static string Describe(ErrorTermSummary term)
    {
        static string Span(IEnumerable<double> values) =>
            string.Join(" to ", new[] { $"{values.Min():F2}", $"{values.Max():F2}" }.Distinct());

        return $"{Span(term.LevelsDb)} dB{(term.Delays is null ? "" : $", {Span(term.Delays.Select(delay => delay * 1e9))} ns")}";
    }
}
