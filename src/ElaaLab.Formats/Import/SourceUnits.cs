namespace ElaaLab.Formats.Import;

/// <summary>Settles the units of a source's numbers.</summary>
internal static class SourceUnits
{
    /// <summary>Numbers this large are in Hz: even as kHz they would be 100 GHz and more.</summary>
    private const double SurelyHertz = 1e8;

    public static double[] InHertz(double[] values, double? stated, string origin, ImportOptions options, ImportLog log)
    {
        double? given = options.FrequencyUnit;
        RefuseOtherUnit(origin, stated, "--frequency-unit", given, "Hz");

        double largest = values.Max(Math.Abs);
        if ((stated ?? given) is null && largest < SurelyHertz)
        {
            double likely = largest < 1e3 ? 1e9 : largest < 1e6 ? 1e6 : 1;
            string guess = Symbol(likely, "Hz");
            throw new DoubtException(
                FormattableString.Invariant($"{origin} runs from {values[0]:G6} to {values[^1]:G6} with no unit, ")
                    + $"and may be in GHz, MHz, kHz or Hz. Add --frequency-unit {guess}, or the right unit.",
                "--frequency-unit", guess, assumed => assumed with { FrequencyUnit = likely });
        }

        double unit = stated ?? given ?? 1;
        log.Note("Frequencies", $"{origin}, in {Symbol(unit, "Hz")}{((stated ?? given) is null ? " (inferred from their size)" : "")}");
        return [.. values.Select(value => value * unit)];
    }

    /// <summary>Adds the carrier, and refuses what can be no frequency.</summary>
    public static double[] OnCarrier(double[] hertz, string origin, ImportOptions options)
    {
        double[] frequencies = [.. hertz.Select(frequency => frequency + (options.Carrier ?? 0))];
        return !frequencies.All(double.IsFinite)
            ? throw new InputException($"{origin}: a frequency is not a finite number. Correct it, or give a range with --frequency.")
            : frequencies.Min() >= 0 ? frequencies
            : throw new DoubtException(
                $"{origin}: some frequencies are negative, so they must be offsets. "
                    + "Give the frequency that they are offsets from, as in --carrier 3.5GHz.",
                "--carrier", "CARRIER", assumed => assumed with { Carrier = 1e12 });
    }

    public static void RefuseOtherUnit(string origin, double? stated, string flag, double? given, string si)
    {
        if (stated is not null && given is { } size && stated != size)
        {
            throw new InputException($"{origin} states another unit than {flag} {Symbol(size, si)}. Correct one of them; "
                + "a file marked as a recording is in metres and hertz by definition.");
        }
    }

    /// <summary>The name of a unit of some size, such as GHz for 1e9 Hz.</summary>
    private static string Symbol(double size, string si) =>
        (size, si) is (0.01, "m") ? "cm" : Quantity.Format(size, si) switch { ['1', ' ', .. var symbol] => symbol, var text => text };
}
