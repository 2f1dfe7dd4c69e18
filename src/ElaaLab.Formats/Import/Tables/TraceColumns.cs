namespace ElaaLab.Formats.Import.Tables;

/// <summary>The columns of one complex quantity: its two parts, or one column of numbers such as 1+2j.</summary>
internal sealed record TraceColumns(string Name, int First, int? Second, ComplexForm Form)
{
    /// <summary>The table that it is in. A file has several if an analyser saved several channels.</summary>
    public required TableColumns Table { get; init; }

    public int[] Columns => Second is { } second ? [First, second] : [First];

    /// <summary>What --parameter may call it: its name, either heading, or its name after that of its channel.</summary>
    public IEnumerable<string> Spellings => [Name, .. Columns.Select(column => Table.Names[column].Text), .. Table.Source.Block is { } block
        ? [$"{block} {Name}", $"{block.Split('_')[0]} {Name}"]
        : Array.Empty<string>()];

    public string? SParameter => TraceNames.SParameter(Table.Names[First].Text) is { } name
        && Name.EndsWith(name, StringComparison.OrdinalIgnoreCase) ? name : null;

    /// <summary>Chooses among the quantities of a file. Each is an element of its own.</summary>
    public static TraceColumns[] Choose(TraceColumns[] traces, IReadOnlyList<string> parameters, string path)
    {
        string offered = Wording.List(traces.Select(trace => trace.ToString()));
        TraceColumns[] Named(string name) => TraceNames.Matching(traces, trace => trace.Spellings, name);
        return (traces.Length, parameters) switch
        {
            (1, []) or (_, ["all"]) => traces,
            (_, []) => TraceNames.Matching(traces, trace => [trace.Name], "S21") is [var transmission] ? [transmission]
                : throw new InputException(
                    $"{path} holds several quantities: {offered}. "
                        + "Choose one with --parameter, or add --parameter all if each is an element."),

            // A name may have a comma in it, as Keysight's B/R1,1 has.
            (_, [_, _, ..]) when traces.Where(
                trace => trace.Spellings.Any(name => name.Contains(Lists.Join(parameters), StringComparison.Ordinal)))
                .ToArray() is [_] whole => whole,
            _ => [.. parameters.Select(name => Named(name) is [var trace] ? trace
                : throw new InputException($"{path}: --parameter {name} must name exactly one of its quantities, which are {offered}."))],
        };
    }

    public override string ToString() => $"{Table.Source.Block} {(Name.Length > 0 ? Name : "one without a name")}".Trim();

    /// <summary>The value in a row. Cells that are both empty, as pandas writes NaN, were not measured.</summary>
    public Complex Read(TableRow row)
    {
        if (row[First].Length == 0 && row[Second ?? First].Length == 0)
        {
            return Complex.NaN;
        }

        if (Second is not { } second)
        {
            return NumberText.TryParseComplex(row[First], out Complex value) ? value : row.Number(First);
        }

        double first = row.Number(First);
        return Form.Allows(first) ? Form.Combine(first, row.Number(second)) : throw row.Error(First, PartName.NegativeMagnitude);
    }
}
