namespace ElaaLab.Calibration.Traces;

/// <summary>Names parts of a frequency grid in messages.</summary>
internal static class Bands
{
    private const int MostNamed = 4;

    /// <summary>The runs of frequencies whose index meets a condition, such as <c>1 GHz to 2 GHz, 9 GHz</c>; null if none does.</summary>
    public static string? Where(IReadOnlyList<double> frequencies, Func<int, bool> condition)
    {
        HashSet<int> chosen = [.. Enumerable.Range(0, frequencies.Count).Where(condition)];
        int[] firsts = [.. chosen.Where(k => !chosen.Contains(k - 1)).Order()];
        int[] lasts = [.. chosen.Where(k => !chosen.Contains(k + 1)).Order()];
        IEnumerable<string> runs = firsts.Zip(lasts, (first, last) =>
            string.Join(" to ", new[] { first, last }.Distinct().Select(k => Quantity.Format(frequencies[k], "Hz"))));
        return firsts.Length == 0 ? null : string.Join(", ", runs.Take(MostNamed)) + (firsts.Length > MostNamed ? " and more" : "");
    }
}
