namespace ElaaLab.Formats.Text;

/// <summary>Reads numbers as spreadsheets and instruments spell them, with either decimal mark.</summary>
internal static partial class NumberText
{
    private const string Part = "[-+]?(?:[0-9.,]+(?:e[-+]?[0-9]+)?|nan|inf)";

    /// <summary>Reads a number. A lone comma is a decimal mark here; <see cref="MayBeThousands"/> says when it need not be.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        return text.Length is > 0 and < 100 && TryParseRespelled(text.Trim().ToString().Replace('−', '-'), out value);
    }

    /// <summary>Reads a number with an imaginary part, as Python, MATLAB and spreadsheets write it: (1+2j), 1 + 2i or 2j.</summary>
    public static bool TryParseComplex(string text, out Complex value)
    {
        (double real, double imaginary) = (0, 0);
        bool read = text is [.., 'i' or 'j'] or [.., 'i' or 'j', ')'] && text.Length < 100
            && ComplexNumber().Match(text.Replace(" ", "", StringComparison.Ordinal).Replace("+-", "-", StringComparison.Ordinal))
                is { Success: true, Groups: var parts }
            && (parts["real"].Length == 0 || TryParse(parts["real"].ValueSpan, out real))
            && TryParse(parts["imaginary"].ValueSpan, out imaginary);
        value = new(real, imaginary);
        return read;
    }

    /// <summary>Whether the text is like 1,234 or 1.234, which is a thousand times more in some countries than in others.</summary>
    public static bool MayBeThousands(ReadOnlySpan<char> text) =>
        text.Length is >= 5 and <= 8 && text[^4] is ',' or '.' && OneGroup().IsMatch(text);

    /// <summary>The decimal mark that a number proves its file to use, if any.</summary>
    public static char? DecimalMark(string text)
    {
        int last = text.AsSpan().LastIndexOfAny(',', '.');
        return last < 0 || MayBeThousands(text) || text.AsSpan().Count(text[last]) > 1 || !TryParse(text, out _) ? null : text[last];
    }

    private static bool TryParseRespelled(string text, out double value)
    {
        if (text.AsSpan().Count(',') != 1 || text.Contains('.') || text.AsSpan().ContainsAny(" '’\u00A0\u202F"))
        {
            text = Grouped().Match(text) is { Success: true } match
                ? text.Replace(match.Groups["mark"].Value, "", StringComparison.Ordinal)
                : text;
        }

        // Fortran writes exponents with D, and C writes inf.
        text = text.EndsWith("inf", StringComparison.OrdinalIgnoreCase) ? text + "inity" : text.Replace('D', 'E').Replace('d', 'e');
        value = 0;
        return !text.EndsWith(',') && double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    [GeneratedRegex(
        $@"^\(?((?<real>{Part})(?=[-+]))?(?<imaginary>{Part})[ij]\)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ComplexNumber();

    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[.,'’ \u00A0\u202F])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
