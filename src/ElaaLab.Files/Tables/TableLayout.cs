using System.Text.RegularExpressions;

namespace ElaaLab.Files;

/// <summary>How a table is laid out, as told from its first lines.</summary>
internal sealed partial record TableLayout(char Separator, char DecimalMark, int Width, string[] Preamble, string[] HeaderCells, string[] Header)
{
    /// <summary>The separator of a table with one column: no line holds it.</summary>
    private const char None = '\n';

    /// <summary>Null if the lines hold no numbers.</summary>
    public static TableLayout? Detect(List<string> lines)
    {
        char separator = FindSeparator([.. lines.Where(line => !Cells.IsComment(line))], lines);
        string[][] rows = [.. lines.Select(line => Cells.IsComment(line) ? [] : Cells.Split(line, separator))];
        var shapes = rows.Select(row => (Width: row.Length, Values: row.Count(Cells.IsValue))).ToArray();
        if (!shapes.Any(shape => shape.Values > 0))
        {
            return null;
        }

        // Weighing by values keeps a long list of settings above a short table from passing for the table.
        var (width, values) = shapes.GroupBy(shape => shape).MaxBy(alike => (long)alike.Count() * alike.Key.Values * alike.Key.Values)!.Key;

        // A row of numbers alone is data whatever its width, so that a damaged first row is refused and not skipped.
        int first = Array.FindIndex(shapes, shape => shape.Values > 0 && (shape.Values == shape.Width || (2 * shape.Values > values && shape.Width >= width)));
        if (IsNumberedHeader(rows[first]) && rows.Skip(first + 1).FirstOrDefault(row => row.Length > 0) is [var next, ..] && Cells.IsValue(next))
        {
            first++;
        }

        string[][] above = [.. lines.Take(first).Select(line => SplitNames(line, separator)).Where(names => names.Length >= width).TakeLast(2)];
        string[] cells = above.LastOrDefault(names => !names.All(name => Rule().IsMatch(name))) ?? [];
        string[] header = above is [var names, var units] && units.All(unit => Unit().IsMatch(unit)) && units.Length <= names.Length
            ? [.. names.Select((name, column) => $"{name} {units.ElementAtOrDefault(column)}".Trim())]
            : cells;

        // A remark in prose is no header, though spaces split it into enough words.
        bool fits = header.Length == width || (separator != Cells.Spaces && header.Length > width);
        char[] marks = [.. rows.Skip(first).SelectMany(row => row).Select(NumberText.DecimalMark).OfType<char>().Distinct()];
        int widest = fits ? Math.Max(width, Math.Min(header.Length, shapes.Skip(first).Max(shape => shape.Width))) : width;
        return new(separator, marks is [','] ? ',' : '.', widest, [.. lines.Take(first)], cells, fits ? header : []);
    }

    /// <summary>The separator that leaves the largest share of cells as values.</summary>
    private static char FindSeparator(string[] lines, List<string> withComments)
    {
        double Score(char separator) => lines.TakeLast(200).Select(line => Cells.Split(line, separator))
            .Where(cells => cells.Length > 1 || (cells.Length == 1 && separator == None))
            .Sum(cells => (double)cells.Count(Cells.IsValue) / cells.Count(cell => cell.Length > 0));

        char best = "\t;|, \n".MaxBy(Score);

        // 2,5 is one number unless the header, too, has a comma. Rows of 0 and 1 alone are a mask.
        string[] numbers = [.. lines.Where(Cells.IsValue)];
        bool oneColumn = best == ',' && Score(None) >= Score(',') && !numbers.All(line => line.Trim() is ['0' or '1', ',', '0' or '1'])
            && withComments.TakeWhile(line => !Cells.IsValue(line)).LastOrDefault(line => line.Trim().Length > 0)?.Contains(',') == false;
        return oneColumn ? None : best;
    }

    /// <summary>Splits a header, which may be written as a comment. Between spaces, a unit in brackets stays with its name.</summary>
    private static string[] SplitNames(string line, char separator)
    {
        line = Cells.IsComment(line) ? line.TrimStart().TrimStart('#', '!', '%', '/').TrimStart(' ') : line;
        return Cells.Split(separator == Cells.Spaces ? SpaceBeforeBracket().Replace(line, "$1") : line, separator);
    }

    /// <summary>A name or nothing in the corner, then rising numbers: the elements or frequencies of a matrix.</summary>
    private static bool IsNumberedHeader(string[] cells)
    {
        double[] numbers = [.. cells.Skip(1).Select(cell => NumberText.TryParse(cell, out double value) ? value : double.NaN)];
        return cells.Length > 3 && !Cells.IsValue(cells[0]) && !cells[0].Any(char.IsDigit) && numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
    }

    [GeneratedRegex(@"^[(\[]?([kMGT]?Hz|[mcuµμ]?m|in|dBm?|deg|rad|°|U|V|-|)[)\]]?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    [GeneratedRegex("^[-=:]*$")]
    private static partial Regex Rule();

    [GeneratedRegex(@"\s([(\[])")]
    private static partial Regex SpaceBeforeBracket();
}
