using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace ElaaLab;

/// <summary>A run of elements as people write it: <c>75-80</c> or <c>12</c>, counted from 1 with both ends included.</summary>
/// <param name="First">The first element's number.</param>
/// <param name="Last">The last element's number.</param>
public readonly record struct ElementRange(int First, int Last) : IParsable<ElementRange>
{
    /// <summary>The indices of its elements, from 0.</summary>
    public IEnumerable<int> Indices => Enumerable.Range(First - 1, Last - First + 1);

    /// <summary>The runs that a set of element indices forms, in order.</summary>
    public static IReadOnlyList<ElementRange> Runs(IEnumerable<int> indices)
    {
        List<ElementRange> runs = [];
        foreach (int index in indices.Distinct().Order())
        {
            if (runs is [.., var last] && last.Last == index)
            {
                runs[^1] = last with { Last = index + 1 };
            }
            else
            {
                runs.Add(new(index + 1, index + 1));
            }
        }

        return runs;
    }

    /// <summary>Reads a list such as <c>7, 20-24</c>.</summary>
    /// <exception cref="InputException">A part of it is no element and no range.</exception>
    public static IReadOnlyList<ElementRange> ParseList(string text) =>
        [.. text.Split([',', ';'], StringSplitOptions.TrimEntries)
            .Select(part => TryParse(part, null, out var range) ? range : throw new InputException(Complaint(part)))];

    /// <inheritdoc/>
    public static ElementRange Parse(string s, IFormatProvider? provider) => TryParse(s, provider, out var range)
        ? range
        : throw new FormatException(Complaint(s));

    /// <inheritdoc/>
    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out ElementRange result)
    {
        int[] ends = [.. (s ?? "").Split(['-', '–'], 3).Select(end => int.TryParse(end, CultureInfo.InvariantCulture, out int n) ? n : 0)];
        result = new(ends[0], ends[^1]);
        return ends.Length <= 2 && result.First >= 1 && result.Last >= result.First;
    }

    /// <inheritdoc/>
    public override string ToString() => First == Last ? $"{First}" : $"{First}-{Last}";

    private static string Complaint(string text) => $"'{text}' is not an element or a rising range such as 75-80. Elements count from 1.";
}
