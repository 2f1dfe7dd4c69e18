using System.Text;
using System.Text.RegularExpressions;
using ElaaLab.Files.Yaml;

namespace ElaaLab.Calibration.Kits;

/// <summary>
/// Reads values in the units of kits' data sheets. Keysight's C1 of 1 (1e-27 F/Hz) is R&amp;S's 0.001 (fF/GHz), so a number other
/// than zero needs its unit.
/// </summary>
internal static partial class SheetUnits
{
    private static readonly (string Symbol, double Size)[] Ohms = [("ohm", 1), ("ohms", 1), ("", 1)];

    /// <summary>In ohms, where a bare number is plain enough.</summary>
    public static double? Impedance(YamlValue? value, string key) =>
        value is null ? null : Read(value, key, Ohms).Value is > 0 and < 1e6 and var ohms ? ohms : throw value.Error(
            $"'{key}' must be above 0 and below 1e6 ohm.");

    /// <summary>The coefficient of f^order in a capacitance (F) or an inductance (H), in SI units.</summary>
    public static double Coefficient(YamlValue value, string key, string unit, int order)
    {
        string Per(string hertz) => order switch { 0 => "", 1 => $"/{hertz}", _ => $"/{hertz}^{order}" };
        double perGigahertz = Math.Pow(1e-9, order);
        (string Symbol, double Size)[] multiples = unit == "F" ? [("fF", 1e-15), ("pF", 1e-12)] : [("pH", 1e-12), ("nH", 1e-9)];
        var scaled = multiples.Select(multiple => (multiple.Symbol + Per("GHz"), multiple.Size * perGigahertz));
        double number = Read(value, key, [(unit + Per("Hz"), 1), .. scaled]).Value;

        // Real standards stay a hundred times below this at 1 GHz. A power of ten that was left out is far above it.
        return Math.Abs(number / perGigahertz) <= 1e5 * multiples[0].Size
            ? number
            : throw value.Error($"'{key}' is far too large for a standard. Write the power of ten from the data sheet's heading with it.");
    }

    /// <summary>The value in the unit whose size is 1, and the unit that it was written in.</summary>
    public static (double Value, string Symbol) Read(YamlValue value, string key, (string Symbol, double Size)[] units)
    {
        string text = value.Bind<string>($"'{key}'");
        Match match = NumberAndUnit().Match(text.Normalize(NormalizationForm.FormKC).Replace('−', '-').Trim());
        var (symbol, size) = units.FirstOrDefault(unit => Plain(unit.Symbol) == Plain(match.Groups["unit"].Value));
        double power = Quantity.Parse(match.Groups["power"].Success ? $"1e{match.Groups["power"].Value}" : "1", "");
        double? number = match.Success
            ? new YamlScalar(value.File, value.Line, match.Groups["number"].Value).Bind<double>($"'{key}'") * power
            : null;
        return number is { } given && (symbol is not null || (given == 0 && match.Groups["unit"].Length == 0))
            ? (given * size, symbol ?? "")
            : throw value.Error(
                $"In '{key}', '{text}' is not a number with one of the units "
                + $"{string.Join(", ", units.Select(unit => unit.Symbol).Where(name => name.Length > 0))}.");
    }

    private static string Plain(string unit) => string.Concat(unit.Replace("Ω", "ohm").Replace("√", "sqrt").ToUpperInvariant()
        .Where(c => !char.IsWhiteSpace(c) && c is not ('^' or '(' or ')')));

    [GeneratedRegex(
        @"^(?<number>[+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?)\s*(?:[x×*]\s*10\^?(?<power>[+-]?[0-9]{1,2}))?(?<unit>[^0-9.,].*)?$",
        RegexOptions.NonBacktracking)]
    private static partial Regex NumberAndUnit();
}
