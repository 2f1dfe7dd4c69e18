using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>Short, open and load on two analyser ports, and a thru, for the twelve-term model with any switch terms.</summary>
public sealed record SoltMethod : KitMethod
{
    /// <summary>With the switch terms off, a port's match is the same whether it drives or receives, to well within this.</summary>
    private const double MatchMisfit = 0.1;

    /// <summary>A thru that passes less than this share of what the ports reflect (-40 dB) is probably not connected.</summary>
    private const double WeakThru = 0.01;

    /// <summary>What the VNA plugin calls the forward and the reverse switch term.</summary>
    private static readonly string[] SwitchTermNames = ["GAMMAF", "GAMMAR"];

    private protected override string[] Parameters => TwoPort.Names;

    private protected override bool IsComplete(StandardSet set) => base.IsComplete(set) && set.Thru is not null;

    private protected override RfCalibration Solve(StandardSet measured, string[] parameters)
    {
        IReadOnlyList<double> frequencies = measured.ShortCircuit[0].Frequencies;
        PortErrors[] port1 = SolvePort(measured, 0, parameters[0]), port2 = SolvePort(measured, 1, parameters[3]);
        TwoPort[] raw = measured.Thru!.AsTwoPort(parameters, frequencies), switchTerms = measured.SwitchTerms switch
        {
            [] => new TwoPort[frequencies.Count],
            [var both] => both.AsTwoPort(TwoPort.Names, frequencies),
            [var forward, var reverse, ..] =>
                [.. forward.Trace("S21", frequencies).Zip(reverse.Trace("S12", frequencies), (f, r) => new TwoPort(0, f, r, 0))],
        };
        TwoPort[]? thru = Kit.Thru?.AsTwoPort(TwoPort.Names, frequencies);
        TwoPort[]? isolation = measured.Isolation?.AsTwoPort(parameters, frequencies);
        TwoPortErrors[] errors = [.. frequencies.Select((_, k) =>
            TwoPortErrors.Solve(port1[k], port2[k], raw[k], thru?[k] ?? new(0, 1, 1, 0), isolation?[k] ?? default, switchTerms[k]))];
        if (errors.Any(e => e.Forward.TransmissionTracking * e.Reverse.TransmissionTracking == 0 || !e.Values.All(Complex.IsFinite)))
        {
            throw new InputException(
                $"{measured.Thru.Name}: the thru, or its definition, passes nothing in one direction. "
                + "Measure all four S-parameters with the ports joined.");
        }

        string[] doubts = [.. Doubts(parameters[0], port1), .. Doubts(parameters[3], port2), .. Doubts(measured, errors)];
        return Result(ErrorModel.Solt, measured, parameters, [.. errors.Select(point => point.Values)], doubts);
    }

    /// <summary>The four parameters of the two analyser ports that the channel runs between, in Touchstone's order.</summary>
    private protected override string[] ParametersAmong(IReadOnlyList<string> recorded)
    {
        string[] names = [.. recorded.Select(name => name.ToUpperInvariant())];
        char[] ports = [.. names.Where(name => name is ['S', _, _]).SelectMany(name => name[1..]).Distinct().Take(2).Order()];
        string[] needed = ports is [var a, var b] ? [$"S{a}{a}", $"S{b}{a}", $"S{a}{b}", $"S{b}{b}"] : TwoPort.Names;
        return needed.All(names.Contains) ? needed : throw new InputException(
            $"A two-port calibration needs {string.Join(", ", needed)}, but the receiver measures {string.Join(", ", names)}. "
            + "Give the receiver 'parameters: [S21, S11, S12, S22]'.");
    }

    private protected override async Task<StandardSet> MeasureAsync(
        GuidedProcedure guide, ArrayElement element, string[] parameters, string where)
    {
        StandardSet reflections = await base.MeasureAsync(guide, element, parameters, where);
        StandardData thru =
            await guide.MeasureAsync($"the thru{where}", $"Join the two cables with the thru{where}", element, new(ConnectionKind.Thru));
        StandardData[] switchTerms = SwitchTermNames.All(thru.Traces.ContainsKey)
            ? [.. SwitchTermNames.Select(name => thru with { Traces = new Dictionary<string, Complex[]> { [name] = thru.Traces[name] } })]
            : [];
        return reflections with { Thru = thru, SwitchTerms = switchTerms };
    }

    private static IEnumerable<string> Doubts(StandardSet measured, TwoPortErrors[] errors)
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
}
