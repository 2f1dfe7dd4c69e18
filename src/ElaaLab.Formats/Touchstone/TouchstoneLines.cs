using System.Runtime.InteropServices;

namespace ElaaLab.Formats.Touchstone;

/// <summary>Keeps the place in a Touchstone file, and reads its numbers with either decimal mark.</summary>
internal sealed partial class TouchstoneLines(string path)
{
    private readonly List<double> numbers = [];
    private readonly Dictionary<char, (long Line, string Text)> maybeThousands = [];
    private bool hasDecimalPoint, hasDecimalComma;

    public string Path => path;

    /// <summary>The line that is being read, from 1.</summary>
    public long Line { get; set; }

    public InputException Error(string problem) => new($"{path}, line {Line}: {problem}");

    /// <summary>The numbers on a line. They are valid until the next call.</summary>
    public ReadOnlySpan<double> Numbers(ReadOnlySpan<char> text) =>
        FirstNonNumber(text) is { } word
            ? throw Error($"'{Cells.Excerpt(word)}' is not a number. Correct it, or start the line with ! if it is a remark.")
            : CollectionsMarshal.AsSpan(numbers);

    public bool IsNumbers(ReadOnlySpan<char> text) => FirstNonNumber(text) is null;

    /// <summary>Refuses a number such as 1,234 unless the rest of the file shows its mark to be a decimal one.</summary>
    public void CheckDecimalMarks()
    {
        foreach (var (mark, (line, text)) in maybeThousands)
        {
            if (mark == ',' ? hasDecimalPoint || !hasDecimalComma : hasDecimalComma)
            {
                Line = line;
                throw Error(
                    $"'{text}' could hold a decimal mark or a thousands separator. "
                        + "Save the file with decimal points and no thousands separators.");
            }
        }
    }

    [GeneratedRegex(@"[^,\s][\s;]+[^,\s]", RegexOptions.NonBacktracking)]
    private static partial Regex GapWithoutComma();

    private string? FirstNonNumber(ReadOnlySpan<char> text)
    {
        numbers.Clear();
        bool commasSeparate = text.Count(',') > 1 && !GapWithoutComma().IsMatch(text);
        foreach (Range range in text.SplitAny(commasSeparate ? " \t," : " \t;\u00A0"))
        {
            ReadOnlySpan<char> word = text[range].Trim('"');
            if (word.IsEmpty)
            {
                continue;
            }

            if (!NumberText.TryParse(word, out double value))
            {
                return word.ToString();
            }

            numbers.Add(value);
            NoteDecimalMark(word);
        }

        return null;
    }

    private void NoteDecimalMark(ReadOnlySpan<char> word)
    {
        if (NumberText.MayBeThousands(word))
        {
            maybeThousands.TryAdd(word[^4], (Line, word.ToString()));
        }
        else if (word.LastIndexOfAny('.', ',') is var mark and >= 0 && word.IndexOf(word[mark]) == mark)
        {
            (hasDecimalPoint, hasDecimalComma) = (hasDecimalPoint || word[mark] == '.', hasDecimalComma || word[mark] == ',');
        }
    }
}
