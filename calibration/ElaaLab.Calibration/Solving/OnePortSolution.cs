using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration.Solving;

/// <summary>The errors of one analyser port at each frequency, from its short, open and load.</summary>
internal sealed class OnePortSolution
{
    /// <summary>No working port reflects this much.</summary>
    private const double PoorMatch = 0.7;

    /// <param name="measured">The raw standards.</param>
    /// <param name="kit">Their definitions.</param>
    /// <param name="side">0 for the first port of the calibration, and 1 for the second.</param>
    /// <param name="parameter">That port's reflection.</param>
    /// <exception cref="InputException">The standards do not determine the errors.</exception>
    public OnePortSolution(StandardSet measured, StandardSet kit, int side, string parameter)
    {
        IReadOnlyList<double> frequencies = measured.Frequencies;
        Reflection[] Of(Standard standard) => [.. standard.Measured(measured, side, parameter)
            .Zip(standard.Defined(kit, side, parameter, frequencies), (raw, actual) => new Reflection(raw, actual))];

        Reflection[] shorts = Of(Standard.Short), opens = Of(Standard.Open);
        Errors = [.. Of(Standard.Load).Select((load, k) => PortErrors.Solve(shorts[k], opens[k], load))];
        if (Array.FindIndex(Errors, point => !point.IsUsable) is >= 0 and var bad)
        {
            throw new InputException(
                $"Two of the short ({Standard.Short.At(measured, side).Name}), "
                + $"the open and the load have the same {parameter} at {Quantity.Format(frequencies[bad], "Hz")}, "
                + "as measured or as defined. Give three different standards.");
        }

        if (Errors.Select(point => point.SourceMatch.Magnitude).Median() is var match and > PoorMatch)
        {
            Doubts.Add(Invariant($"the source match for {parameter} comes out as {match:F2}. ")
                + "Check that the short, open and load were connected, on this port, and not mixed up.");
        }
    }

    public PortErrors[] Errors { get; }

    public List<string> Doubts { get; } = [];
}
