namespace ElaaLab.Recordings.Import;

/// <summary>Turns a source's frequencies, or the range that the user gave, into Hz.</summary>
internal static class FrequencyUnits
{
    /// <summary>Numbers this large are in Hz: even as kHz they would be 100 GHz and more.</summary>
    private const double SurelyHertz = 1e8;

    public static double[] InHertz(double[] values, double? stated, string origin, ImportOptions options, ImportLog log)
    {
        double? given = ImportOptions.UnitSize("--frequency-unit", options.FrequencyUnit, "Hz");
        if (stated is not null && given is not null && stated != given)
        {
            throw new InputException($"{origin} states another unit than --frequency-unit {options.FrequencyUnit}. Correct one of them.");
        }

        double largest = values.Max(Math.Abs);
        if ((stated ?? given) is null && largest < SurelyHertz)
        {
            string guess = largest < 1e3 ? "GHz" : largest < 1e6 ? "MHz" : "Hz";
            throw new DoubtException(
                FormattableString.Invariant($"{origin} runs from {values[0]:G6} to {values[^1]:G6} with no unit, and may be in GHz, MHz, kHz or Hz. Add --frequency-unit {guess}, or the right unit."),
                "--frequency-unit", guess, assumed => assumed with { FrequencyUnit = guess });
        }

        double unit = stated ?? given ?? 1;
        log.Note("Frequencies", $"{origin}, in {Quantity.Format(unit, "Hz")[2..]}{((stated ?? given) is null ? " (inferred from their size)" : "")}");
        return [.. values.Select(value => value * unit)];
    }

    /// <summary>Adds the carrier, and refuses what can be no frequency.</summary>
    public static double[] OnCarrier(double[] hertz, string origin, ImportOptions options)
    {
        double carrier = options.Carrier is null ? 0 : ImportOptions.Quantity("--carrier", options.Carrier, "Hz");
        double[] frequencies = [.. hertz.Select(frequency => frequency + carrier)];
        return !frequencies.All(double.IsFinite) ? throw new InputException($"{origin}: a frequency is not a finite number. Correct it, or give a range with --frequency.")
            : frequencies.Min() >= 0 ? frequencies
            : throw new DoubtException(
                $"{origin}: some frequencies are negative, so they must be offsets. Give the frequency that they are offsets from, as in --carrier 3.5GHz.",
                "--carrier", "CARRIER", assumed => assumed with { Carrier = "1 THz" });
    }
}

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
            [_, _, var points] when int.TryParse(points, out int count) && count is >= 1 and <= FrequencyGrid.MaxPoints => new(Item(0), Item(1), count),
            _ => null,
        };
        return range ?? throw new InputException($"--frequency {text} is not a range. Write START:STOP or START:STOP:COUNT, as in 26.5GHz:30GHz:701.");
    }

    /// <summary>The frequencies for a sweep of so many samples.</summary>
    public double[] For(long samples, string origin, ImportLog log)
    {
        if (samples != (Count ?? samples) || samples == 1 != (Start == Stop))
        {
            throw new InputException($"{origin} has {ImportLog.Count(samples, "frequency")}, which does not suit --frequency. Give START:STOP:{samples}, or one frequency for one.");
        }

        log.Note("Frequencies", "as given, evenly spaced with both ends included");
        return FrequencyGrid.Even(Start, Stop, (int)samples);
    }
}
