namespace ElaaLab.Formats.Text;

/// <summary>
/// A table of numbers as people save it: any encoding, separated by commas, semicolons, tabs, bars or spaces, with either
/// decimal mark, and with titles, comments and blank rows. Rows are read as they are asked for.
/// </summary>
internal sealed partial class DelimitedTable
{
    /// <summary>The layout is told from this much of the file's start.</summary>
    private const int SampleLines = 1000, SampleCharacters = 1 << 20;

    private const int MaxBlocks = 200;

    private readonly TableLayout layout;

    private DelimitedTable(string path, IEnumerable<string> lines, string? block = null)
    {
        (Path, Lines, Block) = (path, lines, block);
        var sample = new List<string>();
        long characters = 0;
        int filled = 0;
        foreach (string line in lines)
        {
            sample.Add(line);
            filled += line.Length == 0 || Cells.IsComment(line) ? 0 : 1;
            characters += line.Length + 1;
            if (filled >= SampleLines || characters > (filled > 3 ? SampleCharacters : 2 * SampleCharacters))
            {
                break;
            }
        }

        layout = TableLayout.Detect(sample)
            ?? throw new InputException($"{path} has no rows of numbers near its start. Check that it is the right file.");
        if (Width > Cells.MaxCount)
        {
            throw new InputException($"{path} has more than the limit of {Cells.MaxCount} columns.");
        }
    }

    public string Path { get; }

    public IEnumerable<string> Lines { get; }

    /// <summary>The name of its block, such as CH2_DATA, if its file has several.</summary>
    public string? Block { get; }

    /// <summary>The names of the columns, with their units if those have a row of their own. Empty if the table has no header.</summary>
    public IReadOnlyList<string> Header => layout.Header;

    /// <summary>The lines above the first row of data, the header among them.</summary>
    public IReadOnlyList<string> Preamble => layout.Preamble;

    /// <summary>The number of columns. No row has more; <see cref="TableRow.Number"/> refuses a cell that a row lacks.</summary>
    public int Width => layout.Width;

    public char Separator => layout.Separator;

    public char DecimalMark => layout.DecimalMark;

    /// <summary>Whether the last row has no line end. It is known once the rows have been read.</summary>
    public bool StopsWithinRow { get; private set; }

    /// <summary>The rows of data. Each enumeration reads the file again.</summary>
    public IEnumerable<TableRow> Rows
    {
        get
        {
            long number = 0;
            bool ended = false;
            foreach (string line in Lines)
            {
                StopsWithinRow = false;
                if (++number <= Preamble.Count || Cells.IsComment(line) || Cells.Split(line, layout.Separator) is not [_, ..] cells)
                {
                    continue;
                }

                var row = new TableRow(this, number, cells);
                if (ended || cells.Length > Width)
                {
                    throw ended
                        ? row.Error(0, "a second table follows END. Save each table in a file of its own.")
                        : row.Error(
                            Width,
                            $"the row has {cells.Length} values, but the table has {Width} columns. "
                                + "Check its separators and decimal marks.");
                }

                // Keysight analysers close a table with END, and files that were joined repeat their header.
                ended = cells is ["END"];
                if (!ended && !(cells.SequenceEqual(layout.HeaderCells) && !Cells.IsValue(cells[0])))
                {
                    StopsWithinRow = true;
                    yield return row;
                }
            }
        }
    }

    public static DelimitedTable Open(string path, long maxBytes = long.MaxValue) => new(path, Read(path, maxBytes));

    /// <summary>The tables of a file. Keysight analysers write one for each channel, between BEGIN and END.</summary>
    public static DelimitedTable[] OpenAll(string path)
    {
        IEnumerable<string> lines = Read(path, long.MaxValue);
        (int Line, string Name)[] blocks = !lines.Take(SampleLines).Any(Begin().IsMatch) ? []
            : [.. lines.Index().Where(line => Begin().IsMatch(line.Item)).Take(MaxBlocks + 1)
                .Select(line => (line.Index, Begin().Match(line.Item).Groups[1].Value))];

        // The lines above a block become empty, so that its own keep their numbers.
        IEnumerable<string> LinesOf(int block) =>
            lines.Take(block + 1 < blocks.Length ? blocks[block + 1].Line : int.MaxValue).Select(
                (line, n) => n > blocks[block].Line ? line : "");
        return blocks.Length > MaxBlocks ? throw new InputException($"{path} has more than the limit of {MaxBlocks} channels.")
            : blocks.Length > 1 ? [.. blocks.Select((block, n) => new DelimitedTable(path, LinesOf(n), block.Name))]
            : [new(path, lines)];
    }

    /// <summary>The table with each line changed.</summary>
    public DelimitedTable With(Func<string, string> change) => new(Path, Lines.Select(change));

    /// <summary>A small file is kept, which also lets it come from a pipe.</summary>
    private static IEnumerable<string> Read(string path, long maxBytes)
    {
        IEnumerable<string> lines = QuotedLines.Join(TextFile.Lines(path, maxBytes));
        return File.Exists(path) && new FileInfo(path).Length > SampleCharacters ? lines : [.. lines];
    }

    [GeneratedRegex(@"^\s*""?BEGIN\s+(\w{1,40})[""\s,;]*$")]
    private static partial Regex Begin();
}
