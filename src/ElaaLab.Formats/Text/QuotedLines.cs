namespace ElaaLab.Formats.Text;

/// <summary>Joins the lines of a quoted cell that holds line ends, as a spreadsheet saves a note or a heading of two lines.</summary>
internal static partial class QuotedLines
{
    /// <summary>A quote that stays open for longer is taken for a stray one.</summary>
    private const int MaxLines = 10;

    /// <summary>The joined line is followed by empty ones, so that the lines below keep their numbers.</summary>
    public static IEnumerable<string> Join(IEnumerable<string> lines)
    {
        var held = new List<string>();
        foreach (string line in lines)
        {
            bool odd = line.AsSpan().Count('"') % 2 == 1;
            if (held.Count == 0 && !(odd && OpensCell().IsMatch(line)))
            {
                yield return line;
                continue;
            }

            held.Add(line);
            if (held.Count > 1 && (odd || held.Count == MaxLines))
            {
                foreach (string next in odd && ClosesCell().IsMatch(line)
                    ? [string.Join(' ', held), .. held.Skip(1).Select(_ => "")]
                    : held)
                {
                    yield return next;
                }

                held.Clear();
            }
        }

        foreach (string next in held)
        {
            yield return next;
        }
    }

    [GeneratedRegex("(^|[,;\t])\"([^\"]|\"\")*$", RegexOptions.NonBacktracking)]
    private static partial Regex OpensCell();

    [GeneratedRegex("^([^\"]|\"\")*\"([,;\t]|$)", RegexOptions.NonBacktracking)]
    private static partial Regex ClosesCell();
}
