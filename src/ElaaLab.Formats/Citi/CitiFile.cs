namespace ElaaLab.Formats.Citi;

/// <summary>
/// The arrays of a CITIfile, as HP, Agilent and Keysight analysers and ADS write it. A package declares its variables (VAR) and its
/// arrays (DATA), and then lists the values of each in that order. The last variable varies fastest.
/// </summary>
internal sealed partial class CitiFile : ArrayFile
{
    /// <summary>The most values in a file, 128 MB of them, and the most arrays and variables.</summary>
    private const int MaxValues = 1 << 23, MaxArrays = 10_000, MaxVariables = 16;

    private readonly TouchstoneLines lines;
    private readonly List<SourceArray> arrays = [];
    private readonly List<(string Name, long Length)> variables = [];
    private readonly Queue<(string Name, string Format)> declared = [];
    private readonly List<Complex> values = [];
    private readonly HashSet<string> packages = [];

    /// <summary>The keyword that ends the list that is being read, or null between lists.</summary>
    private string? end;
    private string package = "/DATA";
    private int listedVariables;
    private long total;

    private CitiFile(string path)
        : base(path) => lines = new(path);

    public override string Kind => "CITIfile";

    public override IReadOnlyList<SourceArray> Arrays => arrays;

    public static new bool IsOne(string path) =>
        TextFile.Lines(path).Take(20).Any(
            line => line.TrimStart(' ', '\t', '"').StartsWith("CITIFILE", StringComparison.OrdinalIgnoreCase));

    public static CitiFile Load(string path)
    {
        var file = new CitiFile(path);
        foreach (string line in TextFile.Lines(path))
        {
            file.lines.Line++;
            file.ReadLine(line.Split('!')[0].Trim().TrimEnd(';', ',', ' ', '\t').Trim('"'));
        }

        file.EndPackage();
        file.lines.CheckDecimalMarks();
        return file;
    }

    protected override void Close()
    {
    }

    [GeneratedRegex(@"^([^\s,;]+)\s*,\s*([^\s,;]+)$", RegexOptions.NonBacktracking)]
    private static partial Regex CommaPair();

    private void ReadLine(string text)
    {
        string[] words = text.Split([' ', '\t', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        string keyword = words.FirstOrDefault("#").ToUpperInvariant();
        switch (end, keyword)
        {
            case (_, ['#', ..] or "COMMENT" or "CONSTANT"):
                break;
            case (null, "CITIFILE"):
                EndPackage();
                break;
            case (null, "NAME"):
                package = "/" + string.Join('_', words[1..]);
                break;
            case (null, "VAR") when words is [_, var name, _, var count] && int.TryParse(count, out int length) && length > 0
                && variables.Count < MaxVariables:
                variables.Add((name, length));
                break;
            case (null, "DATA") when words is [_, _, .., var format] && declared.Count < MaxArrays:
                declared.Enqueue((string.Concat(words[1..^1]), format.ToUpperInvariant()));
                break;
            case (null, "VAR_LIST_BEGIN" or "SEG_LIST_BEGIN") when listedVariables < variables.Count:
            case (null, "BEGIN") when declared.Count > 0 && variables.Count > 0:
                end = keyword.Replace("BEGIN", "END", StringComparison.Ordinal);
                break;
            case (null, _) when packages.Count == 0:
                // Text above the first package is a title.
                break;
            case (null, _):
                throw lines.Error($"'{Cells.Excerpt(text)}' does not belong here in a CITIfile. Correct or remove it.");
            case var _ when keyword == end:
                EndList();
                break;
            case ("SEG_LIST_END", "SEG") when lines.Numbers(text.AsSpan(3))
                is [var start, var stop, >= 1 and <= FrequencyGrid.MaxPoints and var count]:
                Add([.. FrequencyGrid.Even(start, stop, (int)count).Select(value => (Complex)value)]);
                break;
            default:
                Add(ValueIn(text));
                break;
        }
    }

    private Complex ValueIn(string text)
    {
        ComplexForm? form = (end == "END" ? declared.Peek().Format : "MAG") switch
        {
            "RI" => ComplexForm.Cartesian,
            "MAGANGLE" or "MA" => new(Part.Linear, Part.Degrees),
            "DBANGLE" => new(Part.Decibels, Part.Degrees),
            "MAG" or "DB" => null,
            var other => throw lines.Error($"the format '{Cells.Excerpt(other)}' is not RI, MAGANGLE or DBANGLE. Save it as one of these."),
        };
        return (form, lines.Numbers(form is null ? text : CommaPair().Replace(text, "$1 $2")).ToArray()) switch
        {
            (null, [var real]) when end != "SEG_LIST_END" => real,
            ({ } pair, [var first, var second]) when pair.Allows(first) => pair.Combine(first, second),
            _ => throw lines.Error($"'{Cells.Excerpt(text)}' is not one value of the list. Check its separators and decimal marks."),
        };
    }

    private void Add(params ReadOnlySpan<Complex> more) => values.AddRange((total += more.Length) <= MaxValues && arrays.Count < MaxArrays
        ? more
        : throw lines.Error($"the file is past the limit of {MaxValues} values or {MaxArrays} arrays."));

    private void EndList()
    {
        var (name, format) = end == "END" ? declared.Dequeue() : (variables[listedVariables].Name, "MAG");
        (string Name, long Length)[] axes = end == "END" ? [.. variables] : [variables[listedVariables++]];
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Length);
        if (values.Count != count)
        {
            throw lines.Error(
                $"{Cells.Excerpt(name)} is declared with {count} values, but has {values.Count}. Check that the file is whole.");
        }

        // Later packages of one name, such as the channels of an analyser, are numbered.
        string group = packages.Contains(package) ? $"{package}_{packages.Count}" : package;
        name = TouchstoneNetwork.PortsOf(name) is { } ports ? TouchstoneNetwork.NameOf(ports) : name;
        arrays.Add(SourceArray.InMemory($"{group}/{name}", [.. axes.Select(axis => axis.Length)], format, [.. values]) with
        {
            IsComplex = format is not ("MAG" or "DB"),
            Labels = [.. axes.Select(axis => axis.Name)],
            Units = name.ToUpperInvariant() switch { "FREQ" or "FREQUENCY" => "Hz", "TIME" => "s", _ => null },
        });
        values.Clear();
        end = null;
    }

    private void EndPackage()
    {
        if (end is not null || declared.Count > 0)
        {
            throw lines.Error("a package ends before all that it declares is listed. Check that the file was saved to the end.");
        }

        packages.Add(packages.Count == 0 ? "" : packages.Contains(package) ? $"{package}_{packages.Count}" : package);
        variables.Clear();
        listedVariables = 0;
    }
}
