using System.Numerics;
using MathNet.Numerics;

namespace ElaaLab.Calibration;

/// <summary>One standard, as measured or as its kit defines it.</summary>
/// <param name="Name">The file or the step, for messages.</param>
/// <param name="Frequencies">In Hz and rising.</param>
/// <param name="Traces">Each parameter's trace, by its name in upper case.</param>
internal sealed record Measurement(string Name, IReadOnlyList<double> Frequencies, IReadOnlyDictionary<string, Complex[]> Traces)
{
    public const double UsualImpedance = 50;

    /// <summary>The impedance in ohms that the parameters refer to.</summary>
    public double ReferenceImpedance { get; init; } = UsualImpedance;

    /// <summary>The noise power in the first trace, if repeated sweeps showed it.</summary>
    public double? NoiseVariance { get; init; }

    public bool Overloaded { get; init; }

    /// <summary>What was odd about its file.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The mean of repeated sweeps, indexed [sweep][parameter][frequency].</summary>
    public static Measurement Mean(
        string name, IReadOnlyList<double> frequencies, IReadOnlyList<string> parameters, IReadOnlyList<IReadOnlyList<Complex[]>> sweeps)
    {
        Complex[][] means = [.. parameters.Select((_, p) =>
            frequencies.Select((_, k) => sweeps.Aggregate(Complex.Zero, (sum, sweep) => sum + sweep[p][k]) / sweeps.Count).ToArray())];
        double scatter = sweeps.Sum(sweep => sweep[0].Zip(means[0], (value, mean) => (value - mean).MagnitudeSquared()).Average());
        return new(name, frequencies, parameters.Select(parameter => parameter.ToUpperInvariant()).Zip(means).ToDictionary())
        {
            NoiseVariance = sweeps.Count > 1 && double.IsFinite(scatter) ? scatter / (sweeps.Count - 1) / sweeps.Count : null,
        };
    }

    /// <summary>A parameter on the given frequencies. A measurement with a single trace stands for whichever parameter is wanted.</summary>
    /// <exception cref="InputException">It is missing, is not finite, or does not cover the frequencies.</exception>
    public Complex[] Trace(string parameter, IReadOnlyList<double> frequencies)
    {
        Complex[] trace = Traces.Count == 1 ? Traces.Values.First() : Traces.GetValueOrDefault(parameter.ToUpperInvariant())
            ?? throw new InputException($"{Name} has no {parameter}, only {string.Join(", ", Traces.Keys)}. Measure that parameter.");
        return Array.FindIndex(trace, value => !Complex.IsFinite(value)) is var bad and >= 0
            ? throw new InputException($"{Name}: {parameter} has no value at {Quantity.Format(Frequencies[bad], "Hz")}. Measure it again.")
            : new Regridding(Frequencies, frequencies, Name).Apply(trace);
    }

    /// <summary>The four parameters of a two-port, named in Touchstone's order.</summary>
    /// <exception cref="InputException">It is not a two-port, or does not cover the frequencies.</exception>
    public TwoPort[] AsTwoPort(IReadOnlyList<string> parameters, IReadOnlyList<double> frequencies)
    {
        Complex[][] s = Traces.Count > 1
            ? [.. parameters.Select(parameter => Trace(parameter, frequencies))]
            : throw new InputException($"{Name} has a single trace, but {string.Join(", ", parameters)} are needed. Give a two-port file.");
        return [.. frequencies.Select((_, k) => new TwoPort(s[0][k], s[1][k], s[2][k], s[3][k]))];
    }
}
