namespace ElaaLab;

/// <summary>Makes and checks frequency axes.</summary>
public static class FrequencyGrid
{
    /// <summary>The most frequencies that a sweep may have.</summary>
    public const int MaxPoints = 1_000_000;

    /// <summary>Evenly spaced frequencies from <paramref name="start"/> to <paramref name="stop"/>, both included.</summary>
    public static double[] Even(double start, double stop, int points) =>
        [.. Enumerable.Range(0, points).Select(k => k == 0 ? start : start + ((stop - start) * k / (points - 1)))];

    /// <summary>Requires between one and <see cref="MaxPoints"/> frequencies, finite, not negative and strictly rising.</summary>
    /// <exception cref="InputException">They are not.</exception>
    public static void Check(IReadOnlyList<double> frequencies)
    {
        if (frequencies.Count is 0 or > MaxPoints)
        {
            throw new InputException($"A sweep needs between 1 and {MaxPoints} frequencies, not {frequencies.Count}.");
        }

        for (int k = 0; k < frequencies.Count; k++)
        {
            if (!double.IsFinite(frequencies[k]) || frequencies[k] < 0 || (k > 0 && frequencies[k] <= frequencies[k - 1]))
            {
                throw new InputException(
                    $"Frequencies must be finite, not negative and rising, but number {k + 1} is {Quantity.Format(frequencies[k], "Hz")}.");
            }
        }
    }
}
