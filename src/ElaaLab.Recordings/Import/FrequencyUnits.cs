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
            throw new InputException($"{origin} states another unit than --frequency-unit {options.FrequencyUnit}. Correct one of them; "
                + "a file marked as a recording is in metres and hertz by definition.");
        }

        double largest = values.Max(Math.Abs);
        if ((stated ?? given) is null && largest < SurelyHertz)
        {
            string guess = largest < 1e3 ? "GHz" : largest < 1e6 ? "MHz" : "Hz";
            throw new DoubtException(
                FormattableString.Invariant($"{origin} runs from {values[0]:G6} to {values[^1]:G6} with no unit, ")
                    + $"and may be in GHz, MHz, kHz or Hz. Add --frequency-unit {guess}, or the right unit.",
                "--frequency-unit", guess, assumed => assumed with { FrequencyUnit = guess });
        }

        double unit = stated ?? given ?? 1;
        log.Note(
            "Frequencies",
            $"{origin}, in {Quantity.Format(unit, "Hz")[2..]}{((stated ?? given) is null ? " (inferred from their size)" : "")}");
        return [.. values.Select(value => value * unit)];
    }

    /// <summary>Adds the carrier, and refuses what can be no frequency.</summary>
    public static double[] OnCarrier(double[] hertz, string origin, ImportOptions options)
    {
        double carrier = options.Carrier is null ? 0 : ImportOptions.Quantity("--carrier", options.Carrier, "Hz");
        double[] frequencies = [.. hertz.Select(frequency => frequency + carrier)];
        return !frequencies.All(double.IsFinite)
            ? throw new InputException($"{origin}: a frequency is not a finite number. Correct it, or give a range with --frequency.")
            : frequencies.Min() >= 0 ? frequencies
            : throw new DoubtException(
                $"{origin}: some frequencies are negative, so they must be offsets. "
                    + "Give the frequency that they are offsets from, as in --carrier 3.5GHz.",
                "--carrier", "CARRIER", assumed => assumed with { Carrier = "1 THz" });
    }
}
