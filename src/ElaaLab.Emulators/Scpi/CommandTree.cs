using System.Text.RegularExpressions;

namespace ElaaLab.Emulators.Scpi;

/// <summary>
/// Finds a header's handler. Headers are written as in the manuals: <c>[SENSe1:]FREQuency:STARt?</c> has a short and a long form,
/// an optional node and an optional suffix 1, and <c>PARameter#</c> has a suffix that the handler is told.
/// </summary>
internal sealed partial class CommandTree<THandler>
    where THandler : class
{
    private const int MaxRemembered = 1000;

    private readonly List<(Lazy<Regex> Header, THandler Handler)> entries = [];
    private readonly Dictionary<string, (THandler?, int)> remembered = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Adds a header. It hides an earlier one that it overlaps.</summary>
    public void Add(string header, THandler handler) => entries.Insert(0, (new(() => Pattern(header)), handler));

    public (THandler? Handler, int Suffix) Find(string header)
    {
        if (!remembered.TryGetValue(header, out var found))
        {
            var (pattern, handler) = entries.FirstOrDefault(entry => entry.Header.Value.IsMatch(header));
            string? digits = pattern?.Value.Match(header).Groups["suffix"].Value;
            found = (handler, int.TryParse(digits, CultureInfo.InvariantCulture, out int suffix) ? suffix : 1);
            if (remembered.Count < MaxRemembered)
            {
                remembered[header] = found;
            }
        }

        return found;
    }

    private static Regex Pattern(string header) =>
        new($"^{Token().Replace(header, Translate)}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static string Translate(Match token) => token.Value switch
    {
        "[" => "(?:",
        "]" => ")?",
        "1" => "1?",
        "#" => "(?<suffix>[0-9]{1,4})?",
        "?" or "*" => Regex.Escape(token.Value),
        var mnemonic => $"(?:{mnemonic}|{ScpiCall.Short(mnemonic)})",
    };

    [GeneratedRegex(@"[A-Za-z]+|[\[\]1#?*]")]
    private static partial Regex Token();
}
