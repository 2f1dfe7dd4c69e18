using MathNet.Numerics;

namespace ElaaLab.Calibration;

/// <summary>The sweep of one standard, as measured or as its kit defines it.</summary>
public sealed record StandardData
{
    internal const double UsualImpedance = 50;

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

    /// <summary>A parameter on the given frequencies. A measurement with a single trace stands for whichever parameter is wanted.</summary>
    /// <exception cref="InputException">It is missing, is not finite, or does not cover the frequencies.</exception>
    internal Complex[] Trace(string parameter, IReadOnlyList<double> frequencies)
    {
        Complex[] trace = Traces.Count == 1 ? Traces.Values.First() : Traces.GetValueOrDefault(parameter.ToUpperInvariant())
            ?? throw new InputException($"{Name} has no {parameter}, only {string.Join(", ", Traces.Keys)}. Measure that parameter.");
        return Array.FindIndex(trace, value => !Complex.IsFinite(value)) is var bad and >= 0
            ? throw new InputException($"{Name}: {parameter} has no value at {Quantity.Format(Frequencies[bad], "Hz")}. Measure it again.")
            : new Regridding(Frequencies, frequencies, Name).Apply(trace);
    }

    /// <summary>The four parameters of a two-port, named in Touchstone's order.</summary>
    /// <exception cref="InputException">It is not a two-port, or does not cover the frequencies.</exception>
    internal TwoPort[] AsTwoPort(IReadOnlyList<string> parameters, IReadOnlyList<double> frequencies)
    {
        Complex[][] s = Traces.Count > 1
            ? [.. parameters.Select(parameter => Trace(parameter, frequencies))]
            : throw new InputException($"{Name} has a single trace, but {string.Join(", ", parameters)} are needed. Give a two-port file.");
        return [.. frequencies.Select((_, k) => new TwoPort(s[0][k], s[1][k], s[2][k], s[3][k]))];
    }
}
