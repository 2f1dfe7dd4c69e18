using System.Text.RegularExpressions;

namespace ElaaLab.Files;

/// <summary>
/// A column's or an array's name as lower-case words: <c>Freq(GHz)</c>, <c>freq_ghz</c> and <c>freqGHz</c> are all freq, ghz.
/// </summary>
public sealed partial class ColumnName(string text)
{
    /// <summary>The name as it was written.</summary>
    public string Text => text;

    /// <summary>Its words, with one spelling for each unit.</summary>
    public IReadOnlyList<string> Words { get; } =
        [.. Word().Matches(text.Length > 200 ? "" : text).Select(match => Respelled(match.Value.ToLowerInvariant()))];

    /// <summary>The size in Hz of the unit that the name gives, if any.</summary>
    public double? Hertz => Unit("Hz", "hz", "khz", "mhz", "ghz", "thz");

    /// <summary>The size in metres of the unit that the name gives, if any. In "x in mm" the inch is only a word.</summary>
    public double? Metres => Unit("m", "mm", "cm", "um", "m") ?? (Has("inch") || Words is [.., "in"] ? 0.0254 : null);

    /// <summary>Whether it has any of these lower-case words.</summary>
    public bool Has(params IEnumerable<string> words) => words.Any(Words.Contains);

    private static string Respelled(string word) => word switch
    {
        "meter" or "meters" or "metre" or "metres" => "m",
        "millimeter" or "millimeters" or "millimetre" or "millimetres" => "mm",
        "centimeter" or "centimeters" or "centimetre" or "centimetres" => "cm",
        "µm" or "μm" or "micron" or "microns" or "micrometer" or "micrometers" or "micrometre" or "micrometres" => "um",
        "inches" => "inch",
        "hertz" => "hz",
        "degree" or "degrees" or "°" => "deg",
        "radian" or "radians" => "rad",
        _ => word,
    };

    private double? Unit(string si, params string[] symbols) =>
        symbols.FirstOrDefault(Words.Contains) is { } symbol ? Quantity.Parse($"1 {symbol}", si) : null;

    [GeneratedRegex(
        @"[kKMGT]?H[zZ]|dB|[Ss][0-9]{2,}|[Ss][0-9]+[_,][0-9]+|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+?(?=dB|\P{Ll}|$)|[0-9]+|°|\p{L}+")]
    private static partial Regex Word();
}
