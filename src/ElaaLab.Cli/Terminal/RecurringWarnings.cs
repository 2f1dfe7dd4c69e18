using ElaaLab.Analysis;

namespace ElaaLab.Cli.Terminal;

/// <summary>The lines that end the results of many points or recordings: each warning that recurred, once, with its count.</summary>
internal static class RecurringWarnings
{
    /// <param name="counts">The warnings. Those that were raised once are passed over.</param>
    /// <param name="noun">What a place is: a point or a recording.</param>
    /// <param name="names">The name of each place.</param>
    public static IEnumerable<string> Lines(IEnumerable<WarningCount> counts, string noun, IReadOnlyList<string> names)
    {
        string Run(ElementRange run) => run.First == run.Last ? names[run.First - 1] : $"{names[run.First - 1]} to {names[run.Last - 1]}";
        string Where(WarningCount count) => names.Count == 1 || count.Places.IsEmpty
            ? ""
            : $", in {count.Places.Count} of {Wording.Count(names.Count, noun)}: "
                + Wording.List(ElementRange.Runs(count.Places).Select(Run));
        return counts.Where(count => count.Times > 1).Select(count => Messages.Plain(
            $"warning: {count.Newest} ({count.Times} times{(count.Varies ? " with differing numbers" : "")}{Where(count)})"));
    }
}
