namespace ElaaLab.Formats.Import.Tables;

/// <summary>What each column of a table of samples holds, as its header or --columns says. A column that is absent is -1.</summary>
internal sealed class TableColumns
{
    private const string Example = "--columns element,frequency,real,imag";

    private readonly string path;
    private readonly HashSet<int> used = [];

    public TableColumns(DelimitedTable table, ImportOptions options)
    {
        (Source, path) = (table, table.Path);
        IReadOnlyList<string> texts = options.Columns ?? table.Header;
        if (texts.Count < table.Width || (options.Columns is not null && texts.Count > table.Width))
        {
            throw new InputException(options.Columns is null
                ? $"{path} has no header that names its {table.Width} columns. Name them in order, as in {Example}."
                : $"{path} has {table.Width} columns, but --columns names {texts.Count}. Name each, with - for one to ignore.");
        }

        Names = [.. texts.Select(text => new ColumnName(text))];
        Frequency = Claim(
            "frequency",
            name => name.Has("frequency", "freq", "frequencies", "frequenz", "stimulus") || name.Words is ["f"] || name.Hertz is not null);
        Delay = Frequency >= 0 ? -1 : Claim("delay", name => DelayTransform.NamesDelay(name)
            || (DelayTransform.NamesTime(name) && (options.FrequencyRange is null || name.Has("ns", "ps"))));
        Element = Claim("element", name => Counts(name, "element", "elem", "el", "antenna", "ant", "rx"));
        Snapshot = Claim("snapshot", name => Counts(name, "snapshot", "snap", "repeat", "repetition", "rep"));
        Coordinates = PositionsFile.NamedCoordinates(
            path, [.. Names.Select(name => PartName.Of(name.Text) is null && name.Words.Count <= 3 ? name : new(""))]);
        if (Coordinates.Max() < 0)
        {
            Coordinates[1] = Claim("position", name => name.Has("position", "pos") && name.Metres is not null);
        }

        used.UnionWith(Coordinates);
        if (Element < 0 && Coordinates.Max() < 0 && Math.Max(Frequency, Delay) >= 0 && Names.Any(name => Counts(name, "row"))
            && Claim("column", name => Counts(name, "col", "column")) is >= 0 and var across)
        {
            (GridRow, Element) = (Claim("row", name => Counts(name, "row")), across);
        }

        // A carrier of zero says that a real impulse response is whole.
        Traces = FindTraces(table) is var found && (found.Count > 0 || Delay < 0 || options.Carrier != 0) ? [.. found]
            : [.. Unused.Select(Whole)];
    }

    public DelimitedTable Source { get; }

    public ColumnName[] Names { get; }

    public int Frequency { get; }

    /// <summary>The column of an impulse response's delays, in a table without frequencies.</summary>
    public int Delay { get; }

    public int Element { get; }

    /// <summary>The column that counts the rows of a grid. <see cref="Element"/> then counts along them.</summary>
    public int GridRow { get; } = -1;

    public int Snapshot { get; }

    /// <summary>The columns of x, y and z.</summary>
    public int[] Coordinates { get; }

    /// <summary>Its complex quantities.</summary>
    public TraceColumns[] Traces { get; }

    private IEnumerable<int> Unused => Enumerable.Range(0, Names.Length).Except(used);

    public InputException NoTraces() => new(
        $"{path}: no columns among {Wording.List(Names.Select(name => $"'{name.Text}'"))} are clearly the two parts of a "
            + $"complex value. Name the columns in order, from real, imag, linear, db, deg and rad, as in {Example}."
            + (Delay < 0 ? "" : $" {DelayTransform.RealRemedy}."));

    private static bool Counts(ColumnName name, params string[] words) =>
        name.Words is [var word, ..] && words.Contains(word)
            && name.Words.Skip(1).All(rest => rest is "index" or "idx" or "number" or "no" or "nr" or "id");

    private int Claim(string role, Func<ColumnName, bool> fits)
    {
        int[] found = [.. Enumerable.Range(0, Names.Length).Where(column => fits(Names[column]))];
        used.UnionWith(found);
        return found.Length < 2 ? found.FirstOrDefault(-1) : throw new InputException(
            $"{path}: both '{Names[found[0]].Text}' and '{Names[found[1]].Text}' could be the {role}. "
                + $"Name the columns in order, with - for one to ignore, as in {Example}.");
    }

    private TraceColumns Whole(int column) => new(string.Concat(Names[column].Words), column, null, ComplexForm.Cartesian) { Table = this };

    /// <summary>
    /// Pairs the parts that share a stem. A part whose name has no stem, as in S21 (dB), Phase (deg), goes with the column before
    /// it.
    /// </summary>
    private List<TraceColumns> FindTraces(DelimitedTable table)
    {
        var traces = new List<TraceColumns>();
        var waiting = new Dictionary<string, (int Column, Part Part)>();
        TableRow[] sample = [.. table.Rows.Take(20)];
        string previous = "";
        bool hasPlainFirstPart =
            Names.Any(name => PartName.Of(name.Text) is { Stem: "", Part: Part.Real or Part.Linear or Part.Decibels or Part.Magnitude });
        foreach (int column in Unused)
        {
            if (sample.Any(row => NumberText.TryParseComplex(row[column], out _)))
            {
                traces.Add(Whole(column));
            }
            else if (PartName.Of(Names[column].Text) is var (part, own))
            {
                bool follows = own.Length == 0 && !hasPlainFirstPart && waiting.TryGetValue(previous, out var before)
                    && before.Column == column - 1;
                string stem = previous = follows ? previous : own;
                if (waiting.Remove(stem, out var other) && PartName.Pair(other.Part, part) is var (form, swapped))
                {
                    traces.Add(new(stem, swapped ? column : other.Column, swapped ? other.Column : column, form) { Table = this });
                }
                else
                {
                    waiting[stem] = (column, part);
                }
            }
        }

        // One quantity in both forms is no choice; its real and imaginary parts are the more exact.
        return [.. traces.GroupBy(trace => trace.Name)
            .SelectMany(same => same.Where(trace => trace.Form == ComplexForm.Cartesian).ToArray() is [_] one ? one : [.. same])];
    }

    public string Describe(TraceColumns[] chosen)
    {
        string? Said(string role, params IEnumerable<int> columns) => columns.Where(column => column >= 0).ToArray() is [_, ..] present
            ? $"{Wording.List(present.Select(column => $"'{Names[column].Text}'"))} {role}"
            : null;

        string?[] roles =
        [
            Said("as snapshot", Snapshot), Said("as element", GridRow, Element), Said("as frequency", Frequency), Said("as delay", Delay),
            Said("as position", Coordinates),
            Said($"as {(chosen[0].Second is null ? "complex values" : chosen[0].Form)}", chosen.SelectMany(trace => trace.Columns)),
            Said("passed over", Unused.Except(chosen.SelectMany(trace => trace.Columns))),
        ];
        return string.Join("; ", roles.OfType<string>());
    }
}
