using MathNet.Numerics;

namespace ElaaLab.Calibration;

/// <summary>The sweep of one standard, as measured or as its kit defines it.</summary>
public sealed record StandardData
{
    internal const double UsualImpedance = 50;

    private readonly Func<double, TwoPort>? formula;

    /// <summary>Takes traces that are in memory.</summary>
    /// <param name="name">What messages and the calibration's provenance call it.</param>
    /// <param name="frequencies">In Hz and rising.</param>
    /// <param name="traces">Each parameter's values, by its name, such as S21. A single trace stands for whichever is wanted.</param>
    /// <exception cref="InputException">The frequencies do not rise, or a trace does not have a value for each.</exception>
    public StandardData(string name, IReadOnlyList<double> frequencies, IReadOnlyDictionary<string, Complex[]> traces)
    {
        (Name, Frequencies, Traces) = (name, frequencies, traces.ToDictionary(trace => trace.Key.ToUpperInvariant(), trace => trace.Value));
        if (!Regridding.Rises(frequencies) || traces.Values.Any(trace => trace.Length != frequencies.Count))
        {
            throw new InputException($"{name}: the frequencies must rise, and each trace needs a value for each of them.");
        }
    }

    /// <summary>A definition that can be computed at any frequency up to the highest.</summary>
    internal StandardData(string name, double highestFrequency, Func<double, TwoPort> formula)
        : this(name, [0, highestFrequency], TwoPort.Names.ToDictionary(parameter => parameter, _ => new Complex[2])) =>
        this.formula = formula;

    /// <summary>The impedance in ohms that the parameters refer to.</summary>
    public double ReferenceImpedance { get; init; } = UsualImpedance;

    internal string Name { get; }

    internal IReadOnlyList<double> Frequencies { get; }

    internal IReadOnlyDictionary<string, Complex[]> Traces { get; init; }

    /// <summary>The noise power in the first trace, if repeated sweeps showed it.</summary>
    internal double? NoiseVariance { get; init; }

    internal bool Overloaded { get; init; }

    /// <summary>Reads a Touchstone file, and tells <paramref name="warn"/> what was odd about it.</summary>
    /// <exception cref="InputException">The file is missing, or is not Touchstone.</exception>
    public static StandardData Load(string path, Action<string>? warn = null)
    {
        var network = TouchstoneNetwork.Load(path);
        network.Warnings.ToList().ForEach(warning => warn?.Invoke(warning));
        var traces = network.Parameters.ToDictionary(name => name, network.Trace);
        return new(path, network.Frequencies, traces) { ReferenceImpedance = network.References[0] };
    }

    /// <summary>The mean of repeated sweeps, indexed [sweep][parameter][frequency].</summary>
    internal static StandardData Mean(
        string name, IReadOnlyList<double> frequencies, IReadOnlyList<string> parameters, IReadOnlyList<IReadOnlyList<Complex[]>> sweeps)
    {
        Complex[][] means = [.. parameters.Select((_, p) =>
            frequencies.Select((_, k) => sweeps.Aggregate(Complex.Zero, (sum, sweep) => sum + sweep[p][k]) / sweeps.Count).ToArray())];
        double scatter = sweeps.Sum(sweep => sweep[0].Zip(means[0], (value, mean) => (value - mean).MagnitudeSquared()).Average());
        return new(name, frequencies, parameters.Zip(means).ToDictionary())
        {
            NoiseVariance = sweeps.Count > 1 && double.IsFinite(scatter) ? scatter / (sweeps.Count - 1) / sweeps.Count : null,
        };
    }

    internal StandardData Only(string parameter) =>
        this with { Traces = new Dictionary<string, Complex[]> { [parameter] = Traces[parameter] } };

    /// <summary>A parameter on the given frequencies. A measurement with a single trace stands for whichever parameter is wanted.</summary>
    /// <exception cref="InputException">It is missing, is not finite, or does not cover the frequencies.</exception>
    internal Complex[] Trace(string parameter, IReadOnlyList<double> frequencies)
    {
        Complex[] trace = Traces.Count == 1 ? Traces.Values.First() : Traces.GetValueOrDefault(parameter.ToUpperInvariant())
            ?? throw new InputException($"{Name} has no {parameter}, only {string.Join(", ", Traces.Keys)}. Measure that parameter.");
        var grid = new Regridding(Frequencies, frequencies, Name);
        return Array.FindIndex(trace, value => !Complex.IsFinite(value)) is var bad and >= 0
            ? throw new InputException($"{Name}: {parameter} has no value at {Quantity.Format(Frequencies[bad], "Hz")}. Measure it again.")
            : formula is null ? grid.Apply(trace)
            : [.. frequencies.Select(frequency => formula(frequency)[Array.IndexOf(TwoPort.Names, parameter)])];
    }

    /// <summary>The parameters of a two-port, named in Touchstone's order. With only two names, S12 and S22 are zero.</summary>
    /// <exception cref="InputException">It is not a two-port, or does not cover the frequencies.</exception>
    internal TwoPort[] AsTwoPort(IReadOnlyList<string> parameters, IReadOnlyList<double> frequencies)
    {
        Complex[][] s = Traces.Count > 1
            ? [.. parameters.Select(parameter => Trace(parameter, frequencies))]
            : throw new InputException($"{Name} has a single trace, but {string.Join(", ", parameters)} are needed. Give a two-port file.");
        return [.. frequencies.Select((_, k) =>
            s.Length == 2 ? new(s[0][k], s[1][k], 0, 0) : new TwoPort(s[0][k], s[1][k], s[2][k], s[3][k]))];
    }
}
