using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>
/// Fills in <c>{channel}</c>, or with a format <c>{channel:D2}</c>, <c>{channel:X2}</c>, <c>{channel:B4}</c> or
/// <c>{channel:byte}</c>.
/// </summary>
internal static partial class CommandTemplate
{
    /// <exception cref="FormatException">The two do not fit. The message ends a sentence about the channel.</exception>
    public static string Fill(string template, string channel) => Placeholder().Replace(template, match =>
    {
        string format = match.Groups["format"].Value;
        bool isNumber = int.TryParse(channel, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return (match.Groups["name"].Value, format) switch
        {
            ("channel", "") => channel,
            ("channel", "byte") when isNumber && number <= byte.MaxValue => $"{(char)number}",
            ("channel", _) when isNumber && NumberFormat().IsMatch(format) => number.ToString(format, CultureInfo.InvariantCulture),
            _ => throw new FormatException(
                $"does not fit {Instrument.Quote(match.Value)}. "
                + $"Write {{channel}}, or for numbers {{channel:D2}}, {{channel:X2}}, {{channel:B4}} or {{channel:byte}}"),
        };
    });

    /// <summary>Other braces, as in a JSON command, are plain text.</summary>
    [GeneratedRegex(@"\{(?<name>[A-Za-z_]+)(:(?<format>\w*))?\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex("^[DXBdxb][0-9]{0,2}$")]
    private static partial Regex NumberFormat();
}
