using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.VirtualArray.Templates;

/// <summary>Text with placeholders such as <c>{channel}</c>, or with a format <c>{channel:D2}</c>.</summary>
internal static partial class CommandTemplate
{
    /// <summary>Other braces, as in a JSON command, are plain text.</summary>
    public const string PlaceholderPattern = @"\{(?<name>[A-Za-z_]+)(:(?<format>\w*))?\}";

    /// <summary>Fills in a switch's channel.</summary>
    /// <exception cref="FormatException">The two do not fit. The message ends a sentence about the channel.</exception>
    public static string Fill(string template, string channel) => Fill(
        template,
        (name, format) => name == "channel" ? Format(channel, format) : null,
        "{channel}, or for numbers {channel:D2}, {channel:X2}, {channel:B4} or {channel:byte}");

    /// <summary>Fills in what <paramref name="value"/> gives for each name and format, which is null for one that does not fit.</summary>
    /// <exception cref="FormatException">One does not fit. The message names those that are <paramref name="allowed"/>.</exception>
    public static string Fill(string template, Func<string, string, string?> value, string allowed) => Placeholder().Replace(
        template,
        match => value(match.Groups["name"].Value, match.Groups["format"].Value)
            ?? throw new FormatException($"does not fit {Instrument.Quote(match.Value)}. Write {allowed}"));

    /// <summary>A name as it is, or a number in a format; null if the two do not fit.</summary>
    public static string? Format(string name, string format) =>
        format is "" ? name
        : !int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? null
        : format is "byte" ? (number <= byte.MaxValue ? $"{(char)number}" : null)
        : NumberFormat().IsMatch(format) ? number.ToString(format, CultureInfo.InvariantCulture)
        : null;

    [GeneratedRegex(PlaceholderPattern)]
    private static partial Regex Placeholder();

    [GeneratedRegex("^[DXBdxb][0-9]{0,2}$")]
    private static partial Regex NumberFormat();
}
