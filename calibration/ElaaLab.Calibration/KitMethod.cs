using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>Finds a network analyser's errors from the standards of a kit.</summary>
public abstract record KitMethod : CalibrationMethod
{
    /// <summary>No working port reflects this much.</summary>
    private const double PoorMatch = 0.7;

    /// <summary>The standards as defined. One that is left out is ideal, and a thru then has no length.</summary>
    public StandardSet Kit { get; init; } = new();

    /// <summary>Whether the standards were where the antennas connect, so that delays become absolute.</summary>
    public bool AbsoluteDelays { get; init; }

    /// <summary>Whether a guided calibration is repeated at the end of every element's cable. This makes delays absolute.</summary>
    public bool PerPort { get; init; }

    /// <summary>Whether a standard that the method uses has no definition in the kit, and is taken as ideal.</summary>
    public bool AssumesIdealStandards => !IsComplete(Kit);

    private protected override IEnumerable<string> KitFiles => Kit.All.Select(standard => standard.Name);

    /// <summary>The parameters to take from standards that were measured elsewhere.</summary>
    private protected abstract string[] Parameters { get; }

    /// <summary>Solves from the raw standards. The short's frequencies become the calibration's.</summary>
    /// <exception cref="InputException">A standard is missing, or the standards do not determine the errors.</exception>
    public RfCalibration Solve(StandardSet measured) => IsComplete(measured) && !PerPort
        ? Solve(measured, Parameters).MadeFrom([.. measured.All.Concat(measured.SwitchTerms).Select(raw => raw.Name), .. KitFiles])
        : throw new InputException(
            "Give either a campaign to be guided through, or the raw standards with --short, "
            + $"--open{(Parameters.Length > 1 ? ", --load and --thru" : " and --load")}. --per-port needs a campaign.");

    private protected abstract RfCalibration Solve(StandardSet measured, string[] parameters);

    /// <summary>The parameters that the method needs of those that a receiver measures.</summary>
    /// <exception cref="InputException">It does not deliver them.</exception>
    private protected abstract string[] ParametersAmong(IReadOnlyList<string> recorded);

    private protected virtual bool IsComplete(StandardSet set) =>
        set is { ShortCircuit.Count: > 0, OpenCircuit.Count: > 0, Load.Count: > 0 };

    private protected override async Task<RfCalibration> MeasureAsync(GuidedProcedure guide)
    {
        string[] parameters = ParametersAmong(guide.Header.Parameters);
        foreach (StandardData definition in Kit.All)
        {
            // A kit that does not cover the sweep is refused before the operator connects anything.
            _ = new Regridding(definition.Frequencies, guide.Header.Frequencies, definition.Name);
        }

        StandardSet[] measured = await guide.ForPortsAsync(shared: !PerPort, element => MeasureAsync(
            guide, element, parameters, PerPort ? $", with element {element.Number} of {guide.Header.Geometry.Count} selected" : ""));
        RfCalibration[] ports = [.. measured.Select(raw => Solve(raw, parameters))];
        return !PerPort ? ports[0] : ports[0] with
        {
            IsShared = false,
            AbsoluteDelays = true,
            Terms = [.. ports.SelectMany(one => one.Terms)],
            Warnings = [.. ports.SelectMany((one, n) => one.Warnings.Select(warning => $"at element {n + 1}, {warning}"))],
        };
    }

    /// <summary>Short, open and load on each analyser port in turn, so that a kit needs one of each.</summary>
    private protected virtual async Task<StandardSet> MeasureAsync(
        GuidedProcedure guide, ArrayElement element, string[] parameters, string where)
    {
        List<StandardData> shorts = [], opens = [], loads = [];
        foreach (char port in parameters.Select(name => name[1]).Distinct())
        {
            Task<StandardData> Reflect(string standard, ConnectionKind kind) => guide.MeasureAsync(
                $"the {standard} on port {port}{where}", $"Connect the {standard} to the cable of analyser port {port}{where}",
                element, new(kind));

            shorts.Add(await Reflect("short", ConnectionKind.ShortCircuit));
            opens.Add(await Reflect("open", ConnectionKind.OpenCircuit));
            loads.Add(await Reflect("load", ConnectionKind.Load));
        }

        return new() { ShortCircuit = shorts, OpenCircuit = opens, Load = loads };
    }

    private protected static IEnumerable<string> Doubts(string parameter, PortErrors[] errors)
    {
        if (errors.Select(point => point.SourceMatch.Magnitude).Median() is var match and > PoorMatch)
        {
            yield return Invariant($"the source match for {parameter} comes out as {match:F2}. ")
                + "Check that the short, open and load were connected, on this port, and not mixed up.";
        }
    }

    /// <summary>The errors of the first or the second analyser port, at each frequency.</summary>
    private protected PortErrors[] SolvePort(StandardSet measured, int side, string parameter)
    {
        IReadOnlyList<double> frequencies = measured.ShortCircuit[0].Frequencies;
        StandardData ForSide(IReadOnlyList<StandardData> standard) => standard[Math.Min(side, standard.Count - 1)];

        Reflection[] Standard(IReadOnlyList<StandardData> raw, IReadOnlyList<StandardData> defined, Complex ideal)
        {
            string own = parameter == "S22" || side == 1 ? "S22" : "S11";
            Complex[]? actual = defined.Count == 0 ? null : ForSide(defined).Trace(own, frequencies);
            return [.. ForSide(raw).Trace(parameter, frequencies).Select((value, k) => new Reflection(value, actual?[k] ?? ideal))];
        }

        IReadOnlyList<StandardData>[] standards = [measured.ShortCircuit, measured.OpenCircuit, measured.Load];
        if (side == 1 && standards.FirstOrDefault(raw => raw is [{ Traces.Count: 1 }]) is [var lone])
        {
            throw new InputException(
                $"{lone.Name} holds one port's reflection. Give a second file for port 2, "
                + "or a two-port file with the standard on both ports.");
        }

        Reflection[] shorts = Standard(measured.ShortCircuit, Kit.ShortCircuit, -1);
        Reflection[] opens = Standard(measured.OpenCircuit, Kit.OpenCircuit, 1);
        PortErrors[] errors = [.. Standard(measured.Load, Kit.Load, 0).Select((load, k) => PortErrors.Solve(shorts[k], opens[k], load))];
        int bad = Array.FindIndex(
            errors, e => !e.Values.All(Complex.IsFinite) || e.ReflectionTracking.Magnitude <= 1e-9 * e.Directivity.Magnitude);
        return bad < 0 ? errors : throw new InputException(
            $"Two of the short ({ForSide(measured.ShortCircuit).Name}), "
            + $"the open and the load have the same {parameter} at {Quantity.Format(frequencies[bad], "Hz")}, "
            + "as measured or as defined. Give three different standards.");
    }

    /// <summary>A calibration from the model's terms at each frequency.</summary>
    private protected RfCalibration Result(
        ErrorModel model, StandardSet measured, string[] parameters, Complex[][] points, IEnumerable<string> doubts)
    {
        StandardData[] defined = [.. Kit.All.DefaultIfEmpty(measured.Load[0])];
        if (defined.FirstOrDefault(standard => standard.ReferenceImpedance != defined[0].ReferenceImpedance) is { } other)
        {
            throw new InputException(
                $"{other.Name} and {defined[0].Name} refer to different impedances. Export the kit's definitions with one.");
        }

        Complex[][] terms = [.. model.TermNames.Select((_, term) => points.Select(point => point[term]).ToArray())];
        bool overloaded = measured.All.Any(standard => standard.Overloaded);
        return new(model, measured.ShortCircuit[0].Frequencies, [terms])
        {
            IsShared = true,
            AbsoluteDelays = AbsoluteDelays,
            Parameters = parameters,
            ReferenceImpedance = defined[0].ReferenceImpedance,
            Warnings = overloaded ? [.. doubts, "the receiver was overloaded on a standard. Lower the power."] : [.. doubts],
        };
    }
}
