using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration.Solving;

/// <summary>
/// The raw standards of a calibration that drives both ports. Every such method finds the two ports' errors and the thru in its own
/// way, and then the twelve terms in the same way.
/// </summary>
internal sealed class TwoPortSweeps
{
    /// <summary>With the switch terms off, a port's match is the same whether it drives or receives, to well within this.</summary>
    private const double MatchMisfit = 0.1;

    private readonly StandardSet measured;
    private readonly string[] parameters;
    private readonly TwoPort[] switchTerms, isolation;

    /// <exception cref="InputException">A sweep lacks a parameter, or does not cover the frequencies.</exception>
    public TwoPortSweeps(StandardSet measured, string[] parameters)
    {
        (this.measured, this.parameters) = (measured, parameters);
        IReadOnlyList<double> frequencies = measured.Frequencies;
        isolation = measured.Isolation?.AsTwoPort(parameters, frequencies) ?? new TwoPort[frequencies.Count];
        switchTerms = measured.SwitchTerms switch
        {
            [] => new TwoPort[frequencies.Count],
            [var both] => both.AsTwoPort(TwoPort.Names, frequencies),
            [var forward, var reverse, ..] =>
                [.. forward.Trace("S21", frequencies).Zip(reverse.Trace("S12", frequencies), (f, r) => new TwoPort(0, f, r, 0))],
        };
    }

    /// <summary>The doubt of a method that rests on the eight-term model, which does not absorb the switch terms.</summary>
    public IEnumerable<string> MissingSwitchTerms => measured.SwitchTerms.Count > 0 ? [] :
    [
        "this method needs the switch terms, and they were taken as zero. On a real analyser that leaves an error as large as its idle "
        + "port's reflection. Give --switch-terms, or the receiver 'switch_terms: true'.",
    ];

    /// <summary>The four parameters of the two analyser ports that the channel runs between, in Touchstone's order.</summary>
    /// <exception cref="InputException">The receiver does not deliver them.</exception>
    public static string[] ParametersAmong(IReadOnlyList<string> recorded)
    {
        string[] names = [.. recorded.Select(name => name.ToUpperInvariant())];
        char[] ports = [.. names.Where(name => name is ['S', _, _]).SelectMany(name => name[1..]).Distinct().Take(2).Order()];
        string[] needed = ports is [var a, var b] ? [$"S{a}{a}", $"S{b}{a}", $"S{a}{b}", $"S{b}{b}"] : TwoPort.Names;
        return needed.All(names.Contains) ? needed : throw new InputException(
            $"A two-port calibration needs {string.Join(", ", needed)}, but the receiver measures {string.Join(", ", names)}. "
            + "Give the receiver 'parameters: [S21, S11, S12, S22]', or use one-path if it drives only one port.");
    }

    /// <summary>A standard that joins the ports, without the switch terms and the leakage.</summary>
    /// <exception cref="InputException">It passes nothing in one direction.</exception>
    public TwoPort[] Unterminated(Standard standard)
    {
        StandardData sweep = standard.At(measured, 0);
        TwoPort[] points = [.. sweep.AsTwoPort(parameters, measured.Frequencies).Select((raw, k) =>
        {
            TwoPort s = raw.WithoutSwitchTerms(switchTerms[k].S21, switchTerms[k].S12);
            return s with { S21 = s.S21 - isolation[k].S21, S12 = s.S12 - isolation[k].S12 };
        })];
        return points.All(s => (s.S21 * s.S12).Magnitude > 0) ? points : throw PassesNothing(standard);
    }

    /// <summary>The twelve terms at each frequency, from the ports' errors and the thru's true S-parameters.</summary>
    /// <exception cref="InputException">The thru passes nothing in one direction.</exception>
    public Solution Solve(PortErrors[] port1, PortErrors[] port2, TwoPort[] thru, IEnumerable<string> doubts)
    {
        TwoPortErrors[] errors = [.. measured.Thru!.AsTwoPort(parameters, measured.Frequencies)
            .Select((raw, k) => TwoPortErrors.Solve(port1[k], port2[k], raw, thru[k], isolation[k], switchTerms[k]))];
        return errors.All(point => point.Forward.IsUsable && point.Reverse.IsUsable)
            ? new([.. errors.Select(point => point.Values)], [.. doubts, .. Doubts(errors)])
            : throw PassesNothing(Standard.Thru);
    }

    private InputException PassesNothing(Standard standard) => new(
        $"{standard.At(measured, 0).Name}: the {standard.Name}, or its definition, passes nothing in one direction. "
        + "Measure all four S-parameters with the ports joined, or use one-path if the analyser drives only one port.");

    private IEnumerable<string> Doubts(TwoPortErrors[] errors)
    {
        double misfit = errors.Select(e => (e.Forward.LoadMatch - e.Reverse.Port.SourceMatch).Magnitude).Median();
        IEnumerable<string> weak = DriveErrors.Doubts(errors.Select(point => point.Forward));
        return measured.SwitchTerms.Count == 0 || misfit <= MatchMisfit ? weak : weak.Append(
            Invariant($"port 2's match differs by {misfit:F2} between driving and receiving. ")
            + "Check the switch terms and the thru's definition.");
    }
}
