namespace ElaaLab.Formats.Text;

/// <summary>How a table is laid out, as told from its first lines.</summary>
internal sealed partial record TableLayout(
    char Separator, char DecimalMark, int Width, string[] Preamble, string[] HeaderCells, string[] Header)
{
    /// <summary>The separator of a table with one column: no line holds it.</summary>
    private const char None = '\n';

    /// <summary>Null if the lines hold no numbers.</summary>
    public static TableLayout? Detect(List<string> lines)
    {
        char separator = FindSeparator(lines);
        string[][] rows = [.. lines.Select(line => Cells.IsComment(line) ? [] : Cells.Split(line, separator))];
        Shape[] shapes = [.. rows.Select(row => new Shape(row.Length, row.Count(Cells.IsValue)))];
        if (!shapes.Any(shape => shape.Values > 0))
        {
            return null;
        }

        // Settings such as "Points,201" may outnumber the rows of a short table, but they are not mostly numbers.
        Shape usual = shapes.CountBy(shape => shape)
            .MaxBy(alike => (2 * alike.Key.Values > alike.Key.Width, (long)alike.Value * alike.Key.Values)).Key;
        int first = FindFirstRow(rows, shapes, usual);
        var (cells, header) = FindHeader(lines[..first], separator, usual.Width, lines[Array.IndexOf(shapes, usual)]);
        char[] marks = [.. rows.Skip(first).SelectMany(row => row).Select(NumberText.DecimalMark).OfType<char>().Distinct()];
        int width = Math.Max(usual.Width, Math.Min(header.Length, shapes.Skip(first).Select(shape => shape.Width).DefaultIfEmpty().Max()));
        return new(separator, marks is [','] ? ',' : '.', width, [.. lines[..first]], cells, header);
    }

    /// <summary>The separator that leaves the largest share of cells as values.</summary>
    private static char FindSeparator(List<string> lines)
    {
        string[] last = [.. lines.Where(line => !Cells.IsComment(line) && Cells.Split(line, ';').Length > 0).TakeLast(20)];
        double Score(char separator) =>
            last.Select(line => Cells.Split(line, separator)).Where(cells => cells.Length > (separator == None ? 0 : 1))
            .Select(cells => (double)cells.Count(Cells.IsValue) / cells.Count(cell => cell.Length > 0)).Sum(share => share * share);

        // Commas and spaces also occur within cells and titles, so the others need not beat them outright.
        char best = "\t;|, \n".MaxBy(separator => Score(separator) * (separator is '\t' or ';' or '|' ? 1.5 : 1));
        if (best is not (',' or None) || Score(',') == 0)
        {
            return best;
        }

        // 2,5 is one number under a header that has no comma. Rows of 0 and 1 alone are a mask.
        string? header = lines.TakeWhile(line => !Cells.IsValue(line)).LastOrDefault(line => line.Trim().Length > 0);
        bool mask = last.Where(Cells.IsValue).All(line => line.Trim() is ['0' or '1', ',', '0' or '1']);
        return Score(None) >= Score(',') && !mask && header?.Contains(',') == false ? None : ',';
    }

    /// <summary>Whatever could be a damaged row counts as data, so that it is refused and not skipped as a title.</summary>
    private static int FindFirstRow(string[][] rows, Shape[] shapes, Shape usual)
    {
        int header = Array.FindLastIndex(shapes, Array.IndexOf(shapes, usual), shape => shape.Values == 0 && shape.Width >= usual.Width);
        int first = Array.FindIndex(shapes, header + 1, shape => shape.Values > 0
            && (shape.Values == shape.Width || (shape.Width >= usual.Width && (header >= 0 || 2 * shape.Values > usual.Values))));
        bool numbersFollow = rows.Skip(first + 1).FirstOrDefault(row => row.Length > 0) is [var next, ..] && Cells.IsValue(next);
        return numbersFollow && IsNumberedHeader(rows[first]) ? first + 1 : first;
    }

    /// <summary>
    /// The cells of the last row of names above the data, and the names of the columns, which may take their units from that row.
    /// </summary>
    private static (string[] Cells, string[] Names) FindHeader(List<string> preamble, char separator, int width, string row)
    {
        // More names than a row has places for are prose, or were split in the wrong places, and would shift every column.
        int places = separator == Cells.Spaces ? width : row.AsSpan().Count(separator) + 1;
        string[][] above =
        [
            .. preamble.Select(line => SplitNames(line, separator))
                .Where(names => names.Length >= width && names.Length <= places && !names.All(Rule().IsMatch)).TakeLast(2),
        ];
        return above is [var names, var units] && units.All(Unit().IsMatch) && units.Length <= names.Length
            ? (units, [.. names.Select((name, column) => $"{name} {units.ElementAtOrDefault(column)}".Trim())])
            : (above.LastOrDefault([]), above.LastOrDefault([]));
    }

    /// <summary>Splits a header, which may be written as a comment. S[2,1] stays whole, as does y (mm) between spaces.</summary>
    private static string[] SplitNames(string line, char separator)
    {
        line = Cells.IsComment(line) ? line.TrimStart().TrimStart('#', '!', '%', '/').TrimStart(' ') : line;
        line = CommaInIndex().Replace(line, "_");
        return Cells.Split(separator == Cells.Spaces ? SpaceBeforeBracket().Replace(line, "$1") : line, separator);
    }

    /// <summary>A name or nothing in the corner, then rising numbers: the elements or frequencies of a matrix.</summary>
    private static bool IsNumberedHeader(string[] cells)
    {
        double[] numbers = [.. cells.Skip(1).Select(cell => NumberText.TryParse(cell, out double value) ? value : double.NaN)];
        return cells.Length > 3 && !Cells.IsValue(cells[0]) && !cells[0].Any(char.IsDigit)
            && numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
    }

    [GeneratedRegex(
        @"^[(\[]?([kMGT]?Hz|[mcuµμ]?m|in|dBm?|deg|rad|°|U|V|-|)[)\]]?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    [GeneratedRegex(@"(?<=[(\[][0-9]{1,4}),(?=[0-9]{1,4}[)\]])")]
    private static partial Regex CommaInIndex();

    [GeneratedRegex("^[-=:]*$")]
    private static partial Regex Rule();

    [GeneratedRegex(@"\s([(\[])")]
    private static partial Regex SpaceBeforeBracket();

    /// <summary>How many cells a row has, and how many of them are values.</summary>
    private readonly record struct Shape(int Width, int Values);
}
