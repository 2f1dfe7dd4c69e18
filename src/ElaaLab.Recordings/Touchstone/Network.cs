using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace ElaaLab.Recordings.Touchstone;

/// <summary>The S-parameters in a Touchstone file.</summary>
/// <param name="Frequencies">In Hz, rising.</param>
/// <param name="Ports">The number of ports.</param>
/// <param name="Traces">The values of each parameter, by the port that a wave leaves and the one it entered, both from 1.</param>
internal sealed partial record Network(double[] Frequencies, int Ports, IReadOnlyDictionary<(int To, int From), Complex[]> Traces)
{
    /// <summary>The file that it was read from.</summary>
    public string Path { get; init; } = "";

    /// <summary>Each port's reference impedance in ohms.</summary>
    public IReadOnlyList<double> References { get; init; } = [.. Enumerable.Repeat(50.0, Ports)];

    /// <summary>The comments above the data.</summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    /// <summary>What was odd about the file, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IEnumerable<string> Parameters => Traces.Keys.Select(NameOf);

    public static Network Of(IEnumerable<double> frequencies, int ports, Func<int, int, Complex[]> trace) =>
        new([.. frequencies], ports, Enumerable.Range(0, ports * ports).Select(n => (To: (n / ports) + 1, From: (n % ports) + 1))
            .ToDictionary(entry => entry, entry => trace(entry.To, entry.From)));

    /// <summary>S21, or S12_3 where a port has two digits.</summary>
    public static string NameOf((int To, int From) entry) =>
        entry is ( < 10, < 10) ? $"S{entry.To}{entry.From}" : $"S{entry.To}_{entry.From}";

    /// <summary>The ports of a name such as S21 or S12_3, or null.</summary>
    public static (int To, int From)? PortsOf(string parameter) => Name().Match(parameter.Trim()) is { Success: true, Groups: var groups }
        ? (int.Parse(groups["to"].Value, CultureInfo.InvariantCulture), int.Parse(groups["from"].Value, CultureInfo.InvariantCulture))
        : null;

    public bool Has(string parameter) => PortsOf(parameter) is { } entry && Traces.ContainsKey(entry);

    public Complex[] Trace(string parameter) => PortsOf(parameter) is var (to, from)
        ? Trace(to, from)
        : throw new InputException($"'{parameter}' is not an S-parameter. Write it as S21, or as S12_3 where a port has two digits.");

    public Complex[] Trace(int to, int from) => Traces.GetValueOrDefault((to, from))
        ?? throw new InputException(
            $"{Path} has {Ports} port{(Ports == 1 ? "" : "s")}, and no {NameOf((to, from))}. Choose a parameter that it has.");

    [GeneratedRegex("^[Ss]((?<to>[0-9])(?<from>[0-9])|(?<to>[0-9]{1,4})_(?<from>[0-9]{1,4}))$")]
    private static partial Regex Name();
}
