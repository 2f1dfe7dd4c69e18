namespace ElaaLab.Reports.Analysis;

/// <summary>Small sums over values among which NaN marks what was not measured.</summary>
internal static class Numbers
{
    public static double Decibels(double power) => 10 * Math.Log10(power);

    public static double Squared(this double value) => value * value;

    public static double Power(this System.Numerics.Complex value) => value.Real.Squared() + value.Imaginary.Squared();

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

    /// <summary>The runs of places, counted from 0, at which something holds.</summary>
    public static IReadOnlyList<ElementRange> Runs(int count, Func<int, bool> holds) =>
        ElementRange.Runs(Enumerable.Range(0, count).Where(holds));
}
