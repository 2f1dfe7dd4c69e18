using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>Fills in a stage's templates for one axis, and matches its replies.</summary>
/// <param name="name">The controller's name for the axis.</param>
internal sealed partial class AxisCommands(string name)
{
    private const int DefaultDecimals = 4;
    private const string Number = @"[-+]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?";
    private const string AxisForms = "{axis}, or for a numbered axis {axis:D2} or its letter among {axis:XYZ}";

    private readonly Dictionary<string, Regex> patterns = [];

    public static string NameOf(StageAxis axis) => axis.Axis?.Trim() is { Length: > 0 } given ? given : "1";

    /// <summary>The position that a command really asks for. It is never a negative zero, which would redefine a Velmex's origin.</summary>
    public static double Rounded(string template, double position) =>
        Math.Round(position, Decimals(PositionField().Match(template).Groups["format"].Value) ?? DefaultDecimals) + 0.0;

    public string Command(string template, double? position = null) => CommandTemplate.Fill(
        template,
        (field, format) => (field, position, Decimals(format)) switch
        {
            ("axis", _, _) => Axis(format),
            ("position", { } value, { } decimals) => Rounded(template, value).ToString($"F{decimals}", CultureInfo.InvariantCulture),
            _ => null,
        },
        position is null ? AxisForms : $"{{position}}, with its decimals as in {{position:F0}}, and {AxisForms}");

    /// <summary>Matches a whole line, in any case. It has the groups <c>position</c> and <c>steady</c>, if the template has.</summary>
    public Regex Pattern(string template)
    {
        if (!patterns.TryGetValue(template, out Regex? pattern))
        {
            string body = ReplyPart().Replace(template.Trim(), part => part.Value switch
            {
                "*" => ".*?",
                ['[', _, .., ']'] => part.Value,
                ['{', _, ..] => CommandTemplate.Fill(part.Value, Field, $"{{position}}, {{steady}} or {AxisForms}"),
                _ => Regex.Escape(part.Value),
            });
            const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline;
            patterns[template] = pattern = new($"^{body}$", Options);
        }

        return pattern;
    }

    /// <summary>What is wrong with some templates, as the end of a sentence about their key; null if nothing is.</summary>
    public string? Misfit(IEnumerable<string> commands, IEnumerable<string> replies, bool takesPosition)
    {
        try
        {
            string[] texts =
            [
                .. commands.Select(command => Command(command, takesPosition ? 0 : null)), .. replies.Select(reply => $"{Pattern(reply)}"),
            ];
            return texts.Any(text => text is "" or "^$") ? "must not be empty"
                : texts.Any(text => text.Any(c => c > byte.MaxValue)) ? "holds a character that is not one byte. Use ASCII, or \\x escapes"
                : null;
        }
        catch (FormatException misfit)
        {
            return misfit.Message;
        }
    }

    private static int? Decimals(string format) => format switch
    {
        "" => DefaultDecimals,
        ['F' or 'f', >= '0' and <= '9' and var digit] => digit - '0',
        _ => null,
    };

    [GeneratedRegex(@"\{position(:(?<format>\w*))?\}")]
    private static partial Regex PositionField();

    [GeneratedRegex(CommandTemplate.PlaceholderPattern + @"|\[[0-9A-Za-z]+\]|.", RegexOptions.Singleline)]
    private static partial Regex ReplyPart();

    private string? Field(string field, string format) => (field, format) switch
    {
        ("axis", _) => Axis(format) is { } text ? Regex.Escape(text) : null,
        ("position", "") => $" *(?<position>{Number})",
        ("steady", "") => "(?<steady>.+?)",
        _ => null,
    };

    /// <summary>A format of capital letters names the axes 1, 2 and so on.</summary>
    private string? Axis(string format) => format.Length > 1 && format.All(char.IsAsciiLetterUpper)
        ? int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= format.Length
            ? format[(number - 1)..number]
            : null
        : CommandTemplate.Format(name, format);
}
