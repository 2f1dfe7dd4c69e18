using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Analysers;

/// <summary>The names by which the emulators and the <see cref="Lab"/> know a trace: <c>S21</c>, <c>S10_1</c> and <c>b2/a1,1</c>.</summary>
internal static partial class TraceNames
{
    public static string Name(int to, int from) => to > 9 || from > 9 ? $"S{to}_{from}" : $"S{to}{from}";

    /// <summary>The ports of an S-parameter, with a digit each, two digits each, or an underscore between them.</summary>
    public static (int To, int From)? SParameter(string text) => Ports().Match(text) is { Success: true } match
        ? (int.Parse(match.Groups["to"].Value, CultureInfo.InvariantCulture),
            int.Parse(match.Groups["from"].Value, CultureInfo.InvariantCulture))
        : null;

    /// <summary>A trace as a campaign writes it, without a ratio's source port: <c>B/R1,1</c> is <c>b2/a1</c>.</summary>
    public static string FromCampaign(string text)
    {
        text = text.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
        return SParameter(text) is var (to, from)
            ? Name(to, from)
            : string.Join('/', SourcePort().Replace(text, "").Split('/').Select(receiver => receiver switch
            {
                "A" or "B" or "C" or "D" => $"b{"ABCD".IndexOf(receiver, StringComparison.Ordinal) + 1}",
                "R" => "a1",
                _ => receiver.Replace('R', 'A').ToLowerInvariant(),
            }));
    }

    /// <summary>The ports of a trace as a campaign writes it.</summary>
    public static IEnumerable<int> PortsIn(string text) => SParameter(FromCampaign(text)) is var (to, from)
        ? [to, from]
        : Digits().Matches($"{FromCampaign(text)} {text}").Select(port => int.Parse(port.Value, CultureInfo.InvariantCulture));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(
        "^S((?<to>[1-9])(?<from>[1-9])|(?<to>[0-9]{2})(?<from>[0-9]{2})|(?<to>[0-9]{1,2})_(?<from>[0-9]{1,2}))$", RegexOptions.IgnoreCase)]
    private static partial Regex Ports();

    [GeneratedRegex("[,D][0-9]+")]
    private static partial Regex SourcePort();
}
