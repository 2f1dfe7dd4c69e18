namespace ElaaLab.Formats.Touchstone;

/// <summary>The order of a matrix's entries in a file. A triangle stands for a symmetric matrix.</summary>
internal enum MatrixOrder
{
    Rows, Columns, Lower, Upper,
}

/// <summary>What a Touchstone file declares before its data: its name, its option line and, from version 2, its keywords.</summary>
internal sealed partial class TouchstoneHeader(TouchstoneLines lines)
{
    public const int MaxPorts = 1000;

    private string? twoPortOrder, matrixFormat, unknownOptions;

    public OptionLine? Options { get; private set; }

    public bool IsVersion2 { get; private set; }

    /// <summary>The ports that a keyword declares.</summary>
    public int? Ports { get; private set; }

    public int? FrequencyCount { get; private set; }

    public List<double> References { get; } = [];

    /// <summary>Whether the numbers that come next belong to [Reference], which may run over several lines.</summary>
    public bool ExpectsReferences { get => field && References.Count < Ports; private set; }

    /// <summary>The ports that a name such as a.s2p declares.</summary>
    public static int? PortsInName(string path) =>
        Extension().Match(path) is { Success: true } match && int.TryParse(match.Groups[1].Value, out int ports) ? ports : null;

    public static (int To, int From)[] Entries(int ports, MatrixOrder order) =>
    [
        .. from row in Enumerable.Range(1, ports)
           from column in Enumerable.Range(1, ports)
           where order switch { MatrixOrder.Lower => column <= row, MatrixOrder.Upper => column >= row, _ => true }
           select order == MatrixOrder.Columns ? (column, row) : (row, column),
    ];

    public MatrixOrder OrderFor(int ports) => (matrixFormat, ports, twoPortOrder) switch
    {
        ("lower", _, _) => MatrixOrder.Lower,
        ("upper", _, _) => MatrixOrder.Upper,
        (_, not 2, _) or (_, _, "12_21") => MatrixOrder.Rows,
        (_, _, null) when IsVersion2 =>
            throw lines.Error("it does not say whether S21 or S12 comes first. Add [Two-Port Data Order] 21_12 or 12_21 above the data."),
        _ => MatrixOrder.Columns,
    };

    /// <summary>
    /// The option line, which must have come by now. Guessing GHz and magnitudes for a file without one would misread most.
    /// </summary>
    public OptionLine RequireOptions() => Options ?? throw lines.Error(unknownOptions is null
        ? "no option line comes before this. Add one that gives the unit and the format, such as # Hz S RI R 50."
        : $"the option line '#{Cells.Excerpt(unknownOptions)}' is not understood. "
            + "Write it as # Hz S RI R 50, with the file's unit and format.");

    public void ReadOptions(string text)
    {
        if (OptionLine.Parse(text) is not { } options)
        {
            // It may be a title; it matters only if no option line turns up.
            unknownOptions ??= text;
            return;
        }

        Options = options.Kind != "S"
            ? throw lines.Error($"it holds {options.Kind}-parameters, and only S-parameters are read. Convert it to S-parameters first.")
            : Options is null || Options == options ? options
            : throw lines.Error("a second option line contradicts the first. Remove the wrong one.");
    }

    public void ReadKeyword(string keyword, string argument)
    {
        ExpectsReferences = keyword == "reference";
        switch (keyword, argument.ToLowerInvariant())
        {
            case ("version", ['1' or '2', '.' or ',', _] or "1" or "2"):
                IsVersion2 = argument[0] == '2';
                break;
            case ("number of ports", _):
                Ports = Count(keyword, argument, MaxPorts);
                break;
            case ("number of frequencies", _):
                FrequencyCount = Count(keyword, argument, FrequencyGrid.MaxPoints);
                break;
            case ("two port data order", "12_21" or "21_12"):
                twoPortOrder = argument;
                break;
            case ("matrix format", ("full" or "lower" or "upper") and var format):
                matrixFormat = format;
                break;
            case ("reference", _):
                References.AddRange(lines.Numbers(argument));
                break;
            case ("number of noise frequencies" or "network data", _):
                break;
            case ("mixed mode order", _):
                throw lines.Error("it holds mixed-mode parameters, and only single-ended S-parameters are read. Save it as single-ended.");
            default:
                throw lines.Error(
                    $"'[{Cells.Excerpt(keyword)}] {Cells.Excerpt(argument)}' is not part of Touchstone 1 or 2. Correct or remove it.");
        }
    }

    /// <summary>The reference impedance of each port.</summary>
    public double[] ReferencesFor(int ports)
    {
        double[] ohms = References.Count > 0 ? [.. References] : [.. lines.Numbers(RequireOptions().Resistances)];
        return ohms.Length == ports ? ohms
            : ohms.Length == 1 && References.Count == 0 ? [.. Enumerable.Repeat(ohms[0], ports)]
            : throw new InputException($"{lines.Path} gives {ohms.Length} reference impedances for {ports} ports. Give one for each port.");
    }

    [GeneratedRegex(@"\.[Ss]([0-9]+)[Pp]$")]
    private static partial Regex Extension();

    private int Count(string keyword, string argument, int most) =>
        NumberText.TryParse(argument, out double count) && count >= 1 && count <= most && double.IsInteger(count)
        ? (int)count
        : throw lines.Error($"the {keyword} must be between 1 and {most}, not '{Cells.Excerpt(argument)}'.");
}
