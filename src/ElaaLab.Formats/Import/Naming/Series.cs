namespace ElaaLab.Formats.Import.Naming;

/// <summary>The numbers that sources give their elements or snapshots, and the place that each number stands for.</summary>
internal sealed class Series
{
    private readonly Dictionary<decimal, int> places;

    private Series(IEnumerable<(decimal Number, int Place)> places)
    {
        this.places = places.ToDictionary();
        Count = this.places.Values.Max() + 1;
    }

    /// <summary>The number of places, gaps included.</summary>
    public int Count { get; }

    public int this[decimal number] => places[number];

    /// <summary>Puts numbers in rising order. They must be evenly spaced, unless the user has said what a gap means.</summary>
    public static Series Of(IEnumerable<decimal> numbers, string noun, string origin, GapHandling? gaps, ImportLog log)
    {
        decimal[] sorted = [.. numbers.Distinct().Order()], steps = [.. sorted.Zip(sorted.Skip(1), (a, b) => b - a)];
        decimal step = steps.DefaultIfEmpty(1).Min();
        step = steps.All(other => other % step == 0) || !sorted.All(decimal.IsInteger) ? step : 1;
        int gap = Array.FindIndex(steps, other => other != step);
        if (gap < 0 || gaps == GapHandling.Close)
        {
            if (gap < 0 && step != 1 && gaps is null)
            {
                log.Warn(FormattableString.Invariant($"The {noun} numbers of {origin} go in steps of {step}. ")
                    + "They are taken as neighbours, with none missing between.");
            }

            return new(sorted.Select((number, place) => (number, place)));
        }

        bool onGrid = steps.All(other => other % step == 0)
            && sorted[^1] - sorted[0] < step * Math.Min(ArrayGeometry.MaxElements, 100L * sorted.Length);
        return gaps == GapHandling.Unmeasured && onGrid
            ? new(sorted.Select(number => (number, (int)((number - sorted[0]) / step))))
            : throw new InputException(
                FormattableString.Invariant($"There is a gap in the {noun} numbers of {origin}: {sorted[gap + 1]} follows {sorted[gap]}. ")
                + $"Add what is missing, {(onGrid ? "or --gaps unmeasured to leave its place empty, " : "")}"
                + "or --gaps close if the numbers only give the order.");
    }
}
