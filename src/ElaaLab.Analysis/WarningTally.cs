using System.Collections.Immutable;
using System.Text.RegularExpressions;
using ElaaLab.Recordings;

namespace ElaaLab.Analysis;

/// <summary>A warning, and how often it was raised.</summary>
/// <param name="Newest">The last one that was raised.</param>
/// <param name="Times">How many there were.</param>
/// <param name="Places">The indices of the points or recordings that they were about.</param>
/// <param name="Varies">Whether their sentences differed in a number.</param>
public sealed record WarningCount(MeasurementWarning Newest, int Times, ImmutableSortedSet<int> Places, bool Varies);

/// <summary>
/// Counts the warnings that recur, so that each can be shown once. Two are the same if their sentences differ only in measured values.
/// Other elements make another warning, except for a sweep that was repeated after a fault. Any thread may use it.
/// </summary>
public sealed partial class WarningTally
{
    private readonly OrderedDictionary<string, WarningCount> counts = [];
    private readonly Lock gate = new();

    /// <summary>Each different warning, in the order in which they were first raised.</summary>
    public IReadOnlyList<WarningCount> Counts
    {
        get
        {
            lock (gate)
            {
                return [.. counts.Values];
            }
        }
    }

    /// <summary>Counts a warning, about the point or recording with this index if any. True if it is the first of its kind.</summary>
    public bool Add(MeasurementWarning warning, int? place = null)
    {
        string key = KeyOf(warning);
        lock (gate)
        {
            var (before, times, places, varies) = counts.GetValueOrDefault(key) ?? new(warning, 0, [], Varies: false);
            counts[key] = new(warning, times + 1, place is { } index ? places.Add(index) : places, varies || $"{before}" != $"{warning}");
            return times == 0;
        }
    }

    /// <summary>How often a warning like this one was counted.</summary>
    public int TimesOf(MeasurementWarning warning)
    {
        lock (gate)
        {
            return counts.GetValueOrDefault(KeyOf(warning))?.Times ?? 0;
        }
    }

    private static string KeyOf(MeasurementWarning warning) =>
        MeasuredValue().Replace(warning.Code == WarningCodes.Retry ? warning.Text : warning.ToString(), "");

    /// <summary>A number before a unit. The numbers of elements, paths and an instrument's errors have none.</summary>
    [GeneratedRegex(@"-?[0-9][0-9.]*(?= (%|(degrees|dB|[nµm]?s|min|[µm]?m)\b))")]
    private static partial Regex MeasuredValue();
}
