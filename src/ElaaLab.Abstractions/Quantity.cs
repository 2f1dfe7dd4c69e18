using System.Globalization;
using System.Text.RegularExpressions;

namespace ElaaLab;

/// <summary>Reads and writes numbers with units, such as <c>26.5 GHz</c>, the same in every culture.</summary>
/// <remarks>The units are Hz, m, s, m/s, rad, deg, rad/s, V, dB and dBm, with the multiples that labs use.</remarks>
public static partial class Quantity
{
    private static readonly (string Symbol, double Size)[] Prefixes =
        [("T", 1e12), ("G", 1e9), ("M", 1e6), ("k", 1e3), ("", 1), ("m", 1e-3), ("µ", 1e-6), ("n", 1e-9), ("p", 1e-12)];

    private static readonly Dictionary<string, (string Symbol, double Size)[]> Multiples = new()
    {
        ["Hz"] = [("Hz", 1), ("kHz", 1e3), ("MHz", 1e6), ("GHz", 1e9), ("THz", 1e12)],
        ["m"] = [("m", 1), ("mm", 1e-3), ("cm", 1e-2), ("um", 1e-6), ("nm", 1e-9), ("km", 1e3), ("in", 0.0254)],
        ["s"] = [("s", 1), ("ms", 1e-3), ("us", 1e-6), ("ns", 1e-9), ("ps", 1e-12), ("min", 60), ("h", 3600)],
        ["m/s"] = [("m/s", 1), ("mm/s", 1e-3), ("cm/s", 1e-2), ("mm/min", 1e-3 / 60), ("m/min", 1.0 / 60)],
        ["rad"] = [("deg", Math.PI / 180), ("rad", 1), ("°", Math.PI / 180)],
        ["deg"] = [("deg", 1), ("rad", 180 / Math.PI), ("°", 1)],
        ["rad/s"] = [("deg/s", Math.PI / 180), ("rad/s", 1), ("deg/min", Math.PI / 180 / 60)],
        ["V"] = [("V", 1), ("mV", 1e-3), ("uV", 1e-6)],
    };

    /// <summary>
    /// The value of <paramref name="text"/> in <paramref name="unit"/>; an empty unit reads a plain number. Letter case
    /// is free and a decimal comma is understood. The unit may be left out only for zero, for dB and dBm, and for Hz from
    /// 10 kHz up or in exponent form, since a bare 5 could be millimetres as well as metres.
    /// </summary>
    /// <exception cref="InputException">The text is not such a quantity, or could mean two things.</exception>
    public static double Parse(string text, string unit)
    {
        var multiples = Multiples.GetValueOrDefault(unit) ?? [(unit, 1)];
        string expected = unit.Length == 0
            ? "a number"
            : $"a number with one of the units {string.Join(", ", multiples.Select(m => m.Symbol))}";
        Match match = NumberAndUnit().Match(text.Replace('−', '-').Replace('µ', 'u').Replace('μ', 'u').Trim());
        string number = match.Groups["number"].Value, symbol = match.Groups["unit"].Value;
        if (ThousandsOrDecimal().IsMatch(number))
        {
            throw new InputException(
                $"'{text}' could hold a decimal comma or a thousands separator. "
                + $"Write {number.Replace(',', '.')} or {number.Replace(",", "")}.");
        }

        if (!double.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value))
        {
            throw new InputException($"'{text}' is not {expected}.");
        }

        bool plainlyHertz = unit == "Hz" && (value >= 1e4 || number.Contains('e', StringComparison.OrdinalIgnoreCase));
        if (symbol.Length == 0 && (value == 0 || unit is "dB" or "dBm" || plainlyHertz))
        {
            return value;
        }

        double size = multiples.FirstOrDefault(m => m.Symbol.Equals(symbol, StringComparison.OrdinalIgnoreCase)).Size;
        return size > 0 ? Scale(value, size) : throw new InputException($"'{text}' is not {expected}.");
    }

    /// <summary>
    /// Writes a value with the SI prefix that suits it, to at most six digits: <c>Format(2.65e10, "Hz")</c> is <c>26.5 GHz</c>.
    /// </summary>
    public static string Format(double value, string unit)
    {
        bool prefixed = unit is "Hz" or "m" or "s" or "V" or "B" && value != 0 && double.IsFinite(value);
        var (prefix, size) = prefixed ? Prefixes.FirstOrDefault(p => Math.Abs(value) >= 0.9999995 * p.Size, Prefixes[^1]) : ("", 1);
        return string.Create(CultureInfo.InvariantCulture, $"{value / size:G6} {prefix}{unit}");
    }

    /// <summary>As <see cref="Format(double, string)"/>, rounded to fewer significant digits.</summary>
    public static string Format(double value, string unit, int digits) =>
        Format(double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), unit);

    /// <summary>Divides by 1000 instead of multiplying by 0.001, so that 5 mm is the same number as 0.005 m.</summary>
    private static double Scale(double value, double size) =>
        size < 1 && Math.Round(1 / size) is var inverse && Math.Abs((inverse * size) - 1) < 1e-12 ? value / inverse : value * size;

    [GeneratedRegex(@"^(?<number>[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?)\s*(?<unit>\S*)$", RegexOptions.NonBacktracking)]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex ThousandsOrDecimal();
}
