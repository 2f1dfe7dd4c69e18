namespace ElaaLab.Reports;

/// <summary>Small sums over values among which NaN marks what was not measured.</summary>
internal static class Numbers
{
    public static double Decibels(double power) => 10 * Math.Log10(power);

    public static double Degrees(double radians) => double.RadiansToDegrees(radians);

    public static double Squared(this double value) => value * value;

    public static double FiniteMean(this IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    /// <summary>The value below which a <paramref name="share"/> of the finite values lie, or NaN if there are none.</summary>
    public static double Quantile(this IEnumerable<double> values, double share)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        return MathNet.Numerics.Statistics.ArrayStatistics.QuantileInplace(finite, share);
    }

    /// <summary>
    /// At most <paramref name="most"/> of the items, in order, one from each equal stretch. The place within a stretch is
    /// drawn from a fixed seed, because an even stride would give an array grating lobes.
    /// </summary>
    public static T[] Thin<T>(this IReadOnlyList<T> items, int most)
    {
        var random = new Random(1);
        int Start(int stretch) => (int)((long)stretch * items.Count / most);
        return items.Count <= most ? [.. items] : [.. Enumerable.Range(0, most).Select(i => items[random.Next(Start(i), Start(i + 1))])];
    }

    /// <summary>The items in at most <paramref name="most"/> stretches of about equal length.</summary>
    public static IEnumerable<ArraySegment<T>> Groups<T>(this T[] items, int most)
    {
        int count = Math.Min(items.Length, most);
        return Enumerable.Range(0, count).Select(i =>
            new ArraySegment<T>(items)[(i * items.Length / count)..((i + 1) * items.Length / count)]);
    }

    /// <summary>The lengths of the runs of true values, each with its start.</summary>
    public static IEnumerable<(int Start, int Length)> Runs(int count, Func<int, bool> holds)
    {
        for (int start = 0, end = 0; start < count; start = ++end)
        {
            while (end < count && holds(end))
            {
                end++;
            }

            if (end > start)
            {
                yield return (start, end - start);
            }
        }
    }
}
