namespace ElaaLab.Formats.Import;

/// <summary>
/// A segmented sweep measures the frequency at the edge of two segments twice. Any other repeat means that digits were lost.
/// </summary>
internal static class SegmentEdges
{
    public const string Warning = "A frequency is there twice, as at the edge of two segments of a sweep. Its first sample is kept. "
        + "If the frequencies lost digits instead, save them again in full.";

    /// <summary>The indices of the frequencies to keep, in the order of the sweep.</summary>
    public static int[] Kept(IReadOnlyList<double> frequencies, string origin)
    {
        bool Repeats(int k) => k > 0 && frequencies[k] == frequencies[k - 1];
        bool IsEdge(int k) => k > 1 && k < frequencies.Count - 1 && Repeats(k) && !Repeats(k - 1) && !Repeats(k - 2);
        int[] kept = [.. Enumerable.Range(0, frequencies.Count).Where(k => !IsEdge(k))];
        var seen = new HashSet<double>();
        return Array.FindIndex(kept, k => !seen.Add(frequencies[k])) is var twice and >= 0
            ? throw new InputException(
                $"{origin} has the frequency {Quantity.Format(frequencies[kept[twice]], "Hz")} twice, and not at the edge of two segments. "
                    + "Keep one sweep in a file, with all the digits of its frequencies.")
            : kept;
    }
}
