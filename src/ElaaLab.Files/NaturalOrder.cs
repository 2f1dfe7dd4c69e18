namespace ElaaLab.Files;

/// <summary>Orders names as people do, with 2 before 10, and the same on every system and in every culture.</summary>
public static class NaturalOrder
{
    /// <summary>Compares two names in that order.</summary>
    public static IComparer<string> Comparer { get; } = Comparer<string>.Create(Compare);

    private static int Compare(string? x, string? y)
    {
        ReadOnlySpan<char> left = x, right = y;
        while (!left.IsEmpty && !right.IsEmpty)
        {
            int order = char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0])
                ? CompareNumbers(TakeNumber(ref left), TakeNumber(ref right))
                : TakeLetter(ref left).CompareTo(TakeLetter(ref right));
            if (order != 0)
            {
                return order;
            }
        }

        return left.Length != right.Length ? left.Length.CompareTo(right.Length) : string.CompareOrdinal(x, y);
    }

    private static int CompareNumbers(ReadOnlySpan<char> a, ReadOnlySpan<char> b) =>
        a.Length != b.Length ? a.Length.CompareTo(b.Length) : a.SequenceCompareTo(b);

    private static ReadOnlySpan<char> TakeNumber(scoped ref ReadOnlySpan<char> text)
    {
        int length = text.IndexOfAnyExceptInRange('0', '9') is var end and >= 0 ? end : text.Length;
        ReadOnlySpan<char> digits = text[..length];
        text = text[length..];
        return digits.TrimStart('0');
    }

    private static char TakeLetter(ref ReadOnlySpan<char> text)
    {
        char letter = char.ToUpperInvariant(text[0]);
        text = text[1..];
        return letter;
    }
}
