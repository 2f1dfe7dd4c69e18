namespace ElaaLab.Formats;

/// <summary>The S-parameters in a Touchstone file.</summary>
public sealed partial record TouchstoneNetwork
{
    internal TouchstoneNetwork(double[] frequencies, int ports, IReadOnlyDictionary<(int To, int From), Complex[]> traces) =>
        (Frequencies, Ports, Traces, References) = (frequencies, ports, traces, [.. Enumerable.Repeat(50.0, ports)]);

    /// <summary>In Hz, rising.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>The number of ports.</summary>
    public int Ports { get; }

    /// <summary>The file that it was read from.</summary>
    public string Path { get; internal init; } = "";

    /// <summary>Each port's reference impedance in ohms, by default 50.</summary>
    public IReadOnlyList<double> References { get; init; }

    /// <summary>The comments above the data.</summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    /// <summary>What was odd about the file, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The names of the parameters that it has, such as S21.</summary>
    public IEnumerable<string> Parameters => Traces.Keys.Select(NameOf);

    /// <summary>The values of each parameter, by the port that a wave leaves and the one it entered, both from 1.</summary>
    internal IReadOnlyDictionary<(int To, int From), Complex[]> Traces { get; }

    /// <summary>Reads a file of version 1 or 2. Noise data is passed over.</summary>
    /// <exception cref="InputException">The file is missing or damaged, or holds other parameters than S.</exception>
    public static TouchstoneNetwork Load(string path) => TouchstoneReader.Read(path);

    /// <summary>Writes it in Hz and as real and imaginary parts, with every digit. Name the file for its ports, as in a.s2p.</summary>
    /// <exception cref="InputException">The file exists and must stay, or a trace or the references have the wrong length.</exception>
    public void Save(string path, bool overwrite = false)
    {
        OutputFile.RefuseToOverwrite(path, overwrite);
        OutputFile.WriteText(path, References.Count == Ports && Traces.Values.All(trace => trace.Length == Frequencies.Count)
            ? TouchstoneWriter.Format(this)
            : throw new InputException($"{path}: each port needs a reference impedance, and each trace a value for each frequency."));
    }

    /// <summary>Makes a network from a function that gives the trace to one port from another, both counted from 1.</summary>
    public static TouchstoneNetwork Of(IEnumerable<double> frequencies, int ports, Func<int, int, Complex[]> trace) =>
        new([.. frequencies], ports, Enumerable.Range(0, ports * ports).Select(n => (To: (n / ports) + 1, From: (n % ports) + 1))
            .ToDictionary(entry => entry, entry => trace(entry.To, entry.From)));

    /// <summary>S21, or S12_3 where a port has two digits.</summary>
    internal static string NameOf((int To, int From) entry) =>
        entry is ( < 10, < 10) ? $"S{entry.To}{entry.From}" : $"S{entry.To}_{entry.From}";

    /// <summary>The ports of a name such as S21, S12_3 or S[2,1], or null.</summary>
    internal static (int To, int From)? PortsOf(string parameter) => Name().Match(parameter.Trim()) is { Success: true, Groups: var groups }
        ? (int.Parse(groups["to"].Value, CultureInfo.InvariantCulture), int.Parse(groups["from"].Value, CultureInfo.InvariantCulture))
        : null;

    /// <summary>The values of a parameter such as S21, or S12_3 where a port has two digits.</summary>
    /// <exception cref="InputException">It has no such parameter.</exception>
    public Complex[] Trace(string parameter) => PortsOf(parameter) is var (to, from)
        ? Trace(to, from)
        : throw new InputException($"'{parameter}' is not an S-parameter. Write it as S21, or as S12_3 where a port has two digits.");

    /// <summary>The values of the wave that leaves one port for a wave that enters another, both counted from 1.</summary>
    /// <exception cref="InputException">It has no such parameter.</exception>
    public Complex[] Trace(int to, int from) => Traces.GetValueOrDefault((to, from))
        ?? throw new InputException(
            $"{Path} has {Wording.Count(Ports, "port")}, and no {NameOf((to, from))}. Choose a parameter that it has.");

    [GeneratedRegex(@"^[Ss][\[(]?((?<to>[0-9])(?<from>[0-9])|(?<to>[0-9]{1,4})[_,] ?(?<from>[0-9]{1,4}))[\])]?$")]
    private static partial Regex Name();
}
