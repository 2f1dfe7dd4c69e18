namespace ElaaLab.Formats.Import.Placing;

/// <summary>The place that each number of a field stands for, and how many places there are, gaps included.</summary>
internal sealed record Series(int[] Places, int Count)
{
    public static bool IsConsecutive(decimal[] numbers) => numbers.Order().Select((number, n) => number - n).Distinct().Count() == 1;

    /// <summary>Puts numbers in rising order. They must be evenly spaced, unless the user has said what a gap means.</summary>
    public static Series Of(NameField field, string origin, GapHandling? gaps, ImportLog log)
    {
        decimal[] sorted = [.. field.Values.Distinct().Order()], steps = [.. sorted.Zip(sorted.Skip(1), (a, b) => b - a)];
        decimal step = steps.DefaultIfEmpty(1).Min();
        step = steps.All(other => other % step == 0) || !sorted.All(decimal.IsInteger) ? step : 1;
        int gap = Array.FindIndex(steps, other => other != step);
        if (gap < 0 && step != 1 && gaps is null && field.Metres is null)
        {
            log.Warn(FormattableString.Invariant($"The {field.Role} numbers of {origin} go in steps of {step}. ")
                + "They are taken as neighbours, with none missing between.");
        }

        bool onGrid = steps.All(other => other % step == 0)
            && sorted[^1] - sorted[0] < step * Math.Min(ArrayGeometry.MaxElements, 100L * sorted.Length);
        int[] places = gap < 0 || gaps == GapHandling.Close ? [.. field.Values.Select(number => Array.BinarySearch(sorted, number))]
            : gaps == GapHandling.Unmeasured && onGrid ? [.. field.Values.Select(number => (int)((number - sorted[0]) / step))]
            : throw new InputException(
                FormattableString.Invariant(
                    $"There is a gap in the {field.Role} numbers of {origin}: {sorted[gap + 1]} follows {sorted[gap]}. ")
                + $"Add what is missing, {(onGrid ? "or --gaps unmeasured to leave its place empty, " : "")}"
                + (field.IsCoordinate
                    ? "or take the numbers as positions: leave out --spacing, and add --position-unit if the names have no unit."
                    : "or --gaps close if nothing is missing and the numbers, like times of day, only give the order."));
        return new(places, places.Max() + 1);
    }
}
