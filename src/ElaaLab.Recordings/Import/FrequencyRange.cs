namespace ElaaLab.Recordings.Import;

/// <summary>Evenly spaced frequencies, written as 26.5GHz:30GHz, or as 26.5GHz:30GHz:701 with their count, or as one frequency.</summary>
internal sealed record FrequencyRange(double Start, double Stop, int? Count)
{
    /// <summary>Null if the text is no range, and so may name an array.</summary>
    public static FrequencyRange? Parse(string? text)
    {
        if (text?.Trim() is not [>= '0' and <= '9' or '-' or '+' or '.', ..])
        {
            return null;
        }

        string[] items = text.Replace("..", ":", StringComparison.Ordinal).Split(':', StringSplitOptions.TrimEntries);
        double Item(int index) => ImportOptions.Quantity("--frequency", items[index], "Hz");
        FrequencyRange? range = items switch
        {
            [_] => new(Item(0), Item(0), 1),
            [_, _] => new(Item(0), Item(1), null),
            [_, _, var points] when int.TryParse(points, out int count) && count is >= 1 and <= FrequencyGrid.MaxPoints =>
                new(Item(0), Item(1), count),
            _ => null,
        };
        return range ?? throw new InputException(
            $"--frequency {text} is not a range. Write START:STOP or START:STOP:COUNT, as in 26.5GHz:30GHz:701.");
    }

    /// <summary>The frequencies for a sweep of so many samples.</summary>
    public double[] For(long samples, string origin, ImportLog log)
    {
        if (samples != (Count ?? samples) || samples == 1 != (Start == Stop))
        {
            throw new InputException(
                $"{origin} has {ImportLog.Count(samples, "frequency")}, which does not suit --frequency. "
                    + $"Give START:STOP:{samples}, or one frequency for one.");
        }

        log.Note("Frequencies", "as given, evenly spaced with both ends included");
        return FrequencyGrid.Even(Start, Stop, (int)samples);
    }
}
