using System.Text;

namespace ElaaLab.Formats.Text;

/// <summary>
/// Splits one line into cells. CSV libraries do not serve here: tables also come aligned with spaces, and a stray quote in a
/// title must not swallow the lines below it.
/// </summary>
internal static partial class Cells
{
    /// <summary>The separator that stands for any run of white space.</summary>
    public const char Spaces = ' ';

    /// <summary>The most cells in a row.</summary>
    public const int MaxCount = 1 << 18;

    /// <summary>The cells, trimmed and unquoted, without the empty ones that pad the end. It stops one past the limit.</summary>
    public static string[] Split(string line, char separator)
    {
        var cells = new List<string>();
        for (ReadOnlySpan<char> rest = line; !rest.IsEmpty && cells.Count <= MaxCount;)
        {
            rest = separator == Spaces ? rest.TrimStart() : rest.TrimStart(' ');
            string quoted = rest is ['"', ..] ? TakeQuoted(ref rest) : "";
            int end = separator == Spaces ? rest.IndexOfAny(' ', '\t', '\u00A0') : rest.IndexOf(separator);
            cells.Add(string.Concat(quoted, (end < 0 ? rest : rest[..end]).Trim()));
            rest = end < 0 ? [] : rest[(end + 1)..];
        }

        return [.. cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)]];
    }

    /// <summary>Whether a cell is a number or a truth value rather than a name.</summary>
    public static bool IsValue(string cell) =>
        NumberText.TryParse(cell, out _) || bool.TryParse(cell, out _) || NumberText.TryParseComplex(cell, out _);

    /// <summary>Whether a line is a remark. A spreadsheet's error values, such as #N/A, are not.</summary>
    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart() is ['#' or '!' or '%', ..] or ['/', '/', ..] or ['"', '#' or '!', ..] && !ErrorValue().IsMatch(line);

    /// <summary>A user's text, cut to a length that suits a message.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) =>
        string.Concat((text.Length > 40 ? $"{text[..40]}..." : text.ToString()).Select(c => char.IsControl(c) ? ' ' : c));

    [GeneratedRegex(@"^\s*""?#(N/A\b|NV\b|NAME\?|[A-Z]+(/0)?!)")]
    private static partial Regex ErrorValue();

    private static string TakeQuoted(ref ReadOnlySpan<char> rest)
    {
        var text = new StringBuilder();
        for (int i = 1; i < rest.Length; i++)
        {
            if (rest[i] == '"' && (++i == rest.Length || rest[i] != '"'))
            {
                rest = rest[i..];
                return text.ToString().Trim();
            }

            text.Append(rest[i]);
        }

        return "";
    }
}
