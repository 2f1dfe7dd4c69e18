using System.CommandLine;
using System.Numerics;
using ElaaLab.Calibration;
using ElaaLab.Cli.Terminal;

namespace ElaaLab.Cli.Commands;

internal sealed class ShowCalibrationCommand : Command
{
    public ShowCalibrationCommand()
        : base("show", "Describe a calibration.")
    {
        var file = new Argument<string>("CALIBRATION") { Description = "A file made by elaalab calibrate." };
        var json = CommonOptions.Json();
        Add(file);
        Add(json);
        SetAction(parsed => Print(RfCalibration.Load(parsed.GetRequiredValue(file)), parsed.GetValue(json)));
    }

    public static void Print(RfCalibration calibration, bool json)
    {
        Term[] terms = [.. calibration.Method.TermNames
            .Select((name, term) => Summarise(name, calibration.Frequencies, [.. calibration.Terms.Select(port => port[term])]))
            .OfType<Term>()];
        if (json)
        {
            JsonOutput.Print(new
            {
                Kind = "calibration",
                File = calibration.Name,
                Method = calibration.Method.Name,
                Ports = calibration.Terms.Count,
                Shared = calibration.IsShared,
                calibration.AbsoluteDelays,
                calibration.Parameters,
                StartHz = calibration.Frequencies[0],
                StopHz = calibration.Frequencies[^1],
                Points = calibration.Frequencies.Count,
                Terms = terms,
                calibration.Receiver,
                calibration.Provenance,
                calibration.Warnings,
            });
            return;
        }

        Console.WriteLine(
            Messages.Plain($"{calibration.Name}: {calibration.Method.Name}, for {string.Join(", ", calibration.Parameters)}"));
        Messages.Table("  ",
        [
            ["ports", calibration.IsShared ? "one, for every element" : $"{calibration.Terms.Count}"],
            ["frequencies", $"{calibration.Frequencies.Count}, from {Regridding.Band(calibration.Frequencies)}"],
            ["delays", calibration.AbsoluteDelays ? "absolute" : "not absolute"],
            .. terms.Select(term => new[] { term.Name.Replace('_', ' '), Describe(term) }),
            ["receiver", calibration.Receiver?.Identity ?? "not known"],
            ["made", calibration.Provenance.GetValueOrDefault("time", "not known")],
        ]);
        Messages.Warn(calibration.Warnings.Select(Calibrator.CalibrationWarning));
    }

    /// <summary>Null for a term that was not measured. Only a term that passes the signal has a delay worth stating.</summary>
    private static Term? Summarise(string name, IReadOnlyList<double> frequencies, Complex[][] ports)
    {
        double[] levels = [.. ports.Select(trace => 20 * Math.Log10(trace.Average(value => value.Magnitude)))];
        bool passes = frequencies.Count > 1 && (name == "response" || name.EndsWith("tracking", StringComparison.Ordinal));
        return levels.All(double.IsFinite)
            ? new(name, levels, passes ? [.. ports.Select(trace => Delay.Of(frequencies, trace))] : null)
            : null;
    }

    private static string Describe(Term term)
    {
        static string Span(IEnumerable<double> values) =>
            string.Join(" to ", new[] { $"{values.Min():F2}", $"{values.Max():F2}" }.Distinct());

        return $"{Span(term.LevelDb)} dB{(term.DelayS is null ? "" : $", {Span(term.DelayS.Select(delay => delay * 1e9))} ns")}";
    }

    /// <summary>An error term's mean level and group delay at each port.</summary>
    private sealed record Term(string Name, double[] LevelDb, double[]? DelayS);
}
