using System.Numerics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>Solves the one-port and two-port error models.</summary>
/// <param name="measured">The standards as measured. The short's frequencies become the calibration's.</param>
/// <param name="kit">The standards as defined. One that is left out is ideal, and a thru then has no length.</param>
internal sealed class SoltCalibration(StandardSet measured, StandardSet kit)
{
    public static readonly string[] TouchstoneOrder = ["S11", "S21", "S12", "S22"];

    /// <summary>No working port reflects this much.</summary>
    private const double PoorMatch = 0.7;

    /// <summary>With the switch terms off, a port's match is the same whether it drives or receives, to well within this.</summary>
    private const double MatchMisfit = 0.1;

    /// <summary>A thru that passes less than this share of what the ports reflect (-40 dB) is probably not connected.</summary>
    private const double WeakThru = 0.01;

    private readonly IReadOnlyList<double> frequencies = measured.ShortCircuit[0].Frequencies;

    /// <param name="parameter">The reflection to correct, such as S11.</param>
    /// <exception cref="InputException">The standards do not determine the errors.</exception>
    public RfCalibration OnePort(string parameter)
    {
        PortErrors[] errors = Port(0, parameter);
        return Result(CalibrationMethod.Sol, [parameter], errors.Select(point => point.Values), Doubts(parameter, errors));
    }

    /// <param name="parameters">The names of the four traces, in Touchstone's order.</param>
    /// <exception cref="InputException">The standards do not determine the errors.</exception>
    public RfCalibration TwoPort(IReadOnlyList<string> parameters)
    {
        PortErrors[] port1 = Port(0, parameters[0]), port2 = Port(1, parameters[3]);
        TwoPort[] raw = measured.Thru!.AsTwoPort(parameters, frequencies), switchTerms = SwitchTerms();
        TwoPort[]? thru = kit.Thru?.AsTwoPort(TouchstoneOrder, frequencies),
            isolation = measured.Isolation?.AsTwoPort(parameters, frequencies);
        TwoPortErrors[] errors = [.. frequencies.Select((_, k) =>
            TwoPortErrors.Solve(port1[k], port2[k], raw[k], thru?[k] ?? new(0, 1, 1, 0), isolation?[k] ?? default, switchTerms[k]))];
        if (errors.Any(e => e.Forward.TransmissionTracking * e.Reverse.TransmissionTracking == 0 || !e.Values.All(Complex.IsFinite)))
        {
            throw new InputException(
                $"{measured.Thru.Name}: the thru, or its definition, passes nothing in one direction. "
                + "Measure all four S-parameters with the ports joined.");
        }

        return Result(
            CalibrationMethod.Solt,
            parameters,
            errors.Select(point => point.Values),
            [.. Doubts(parameters[0], port1), .. Doubts(parameters[3], port2), .. Doubts(errors)]);
    }

    private static Measurement ForSide(IReadOnlyList<Measurement> standard, int side) => standard[Math.Min(side, standard.Count - 1)];

    private static IEnumerable<string> Doubts(string parameter, PortErrors[] errors)
    {
        if (errors.Select(point => point.SourceMatch.Magnitude).Median() is var match and > PoorMatch)
        {
            yield return Invariant($"the source match for {parameter} comes out as {match:F2}. ")
                + "Check that the short, open and load were connected, on this port, and not mixed up.";
        }
    }

    private IEnumerable<string> Doubts(TwoPortErrors[] errors)
    {
        if (errors.Select(e => e.Forward.TransmissionTracking.Magnitude / e.Forward.Port.ReflectionTracking.Magnitude).Median() < WeakThru)
        {
            yield return "the thru is a weak reference, over 40 dB below the reflections. Check that the ports were joined.";
        }

        double misfit = errors.Select(e => (e.Forward.LoadMatch - e.Reverse.Port.SourceMatch).Magnitude).Median();
        if (measured.SwitchTerms.Count > 0 && misfit > MatchMisfit)
        {
            yield return Invariant($"port 2's match differs by {misfit:F2} between driving and receiving. ")
                + "Check the switch terms and the thru's definition.";
        }
    }

    private PortErrors[] Port(int side, string parameter)
    {
        Reflection[] Standard(IReadOnlyList<Measurement> raw, IReadOnlyList<Measurement> defined, Complex ideal)
        {
            Complex[]? actual = defined.Count == 0
                ? null
                : ForSide(defined, side).Trace(parameter == "S22" || side == 1 ? "S22" : "S11", frequencies);
            return [.. ForSide(raw, side).Trace(parameter, frequencies).Select((value, k) => new Reflection(value, actual?[k] ?? ideal))];
        }

        IReadOnlyList<Measurement>[] standards = [measured.ShortCircuit, measured.OpenCircuit, measured.Load];
        if (side == 1 && standards.FirstOrDefault(raw => raw is [{ Traces.Count: 1 }]) is [var lone])
        {
            throw new InputException(
                $"{lone.Name} holds one port's reflection. Give a second file for port 2, "
                + "or a two-port file with the standard on both ports.");
        }

        Reflection[] shorts = Standard(measured.ShortCircuit, kit.ShortCircuit, -1);
        Reflection[] opens = Standard(measured.OpenCircuit, kit.OpenCircuit, 1);
        PortErrors[] errors = [.. Standard(measured.Load, kit.Load, 0).Select((load, k) => PortErrors.Solve(shorts[k], opens[k], load))];
        int bad = Array.FindIndex(
            errors, e => !e.Values.All(Complex.IsFinite) || e.ReflectionTracking.Magnitude <= 1e-9 * e.Directivity.Magnitude);
        return bad < 0 ? errors : throw new InputException(
            $"Two of the short ({ForSide(measured.ShortCircuit, side).Name}), "
            + $"the open and the load have the same {parameter} at {Quantity.Format(frequencies[bad], "Hz")}, "
            + "as measured or as defined. Give three different standards.");
    }

    private TwoPort[] SwitchTerms()
    {
        switch (measured.SwitchTerms)
        {
            case [var both]:
                return both.AsTwoPort(TouchstoneOrder, frequencies);
            case [var forward, var reverse]:
                return [.. forward.Trace("S21", frequencies).Zip(reverse.Trace("S12", frequencies), (f, r) => new TwoPort(0, f, r, 0))];
            default:
                return new TwoPort[frequencies.Count];
        }
    }

    private RfCalibration Result(
        CalibrationMethod method, IReadOnlyList<string> parameters, IEnumerable<Complex[]> points, IEnumerable<string> doubts)
    {
        Complex[][] byFrequency = [.. points];
        Complex[][] terms = [.. method.TermNames.Select((_, term) => byFrequency.Select(point => point[term]).ToArray())];
        bool overloaded = measured.All.Any(standard => standard.Overloaded);
        string[] warnings = overloaded ? [.. doubts, "the receiver was overloaded on a standard. Lower the power."] : [.. doubts];
        return new(method, frequencies, [terms])
        {
            IsShared = true,
            Parameters = parameters,
            ReferenceImpedance = ReferenceImpedance(),
            Warnings = warnings,
        };
    }

    private double ReferenceImpedance()
    {
        Measurement[] defined = [.. kit.All.DefaultIfEmpty(measured.Load[0])];
        return defined.FirstOrDefault(standard => standard.ReferenceImpedance != defined[0].ReferenceImpedance) is { } other
            ? throw new InputException(
                $"{other.Name} and {defined[0].Name} refer to different impedances. Export the kit's definitions with one.")
            : defined[0].ReferenceImpedance;
    }
}
