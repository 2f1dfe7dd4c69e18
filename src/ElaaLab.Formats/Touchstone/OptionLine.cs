namespace ElaaLab.Formats.Touchstone;

/// <summary>The option line, with the specification's defaults for what it leaves out.</summary>
internal sealed record OptionLine(double FrequencyUnit = 1e9, string Kind = "S", string Format = "MA", string Resistances = "50")
{
    public ComplexForm Form =>
        Format switch { "RI" => ComplexForm.Cartesian, "DB" => new(Part.Decibels, Part.Degrees), _ => new(Part.Linear, Part.Degrees) };

    /// <summary>Reads the words after the #, in any order. Null if one of them is unknown.</summary>
    public static OptionLine? Parse(string text)
    {
        var line = new OptionLine();
        string[] words = text.ToUpperInvariant().Split([' ', '\t', ';', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        for (int next = 0; line is not null && next < words.Length;)
        {
            string word = words[next++];
            string[] numbers = word == "R" ? [.. words.Skip(next).TakeWhile(number => NumberText.TryParse(number, out _))] : [];
            next += numbers.Length;
            line = word switch
            {
                "HZ" or "KHZ" or "MHZ" or "GHZ" or "THZ" => line with { FrequencyUnit = Quantity.Parse($"1 {word}", "Hz") },
                "S" or "Y" or "Z" or "G" or "H" => line with { Kind = word },
                "RI" or "MA" or "DB" => line with { Format = word },
                "R" when numbers.Length > 0 => line with { Resistances = string.Join(' ', numbers) },
                ['R', .. var number] when NumberText.TryParse(number, out _) => line with { Resistances = number },
                "OHM" or "OHMS" => line,
                _ => null,
            };
        }

        return line;
    }
}
