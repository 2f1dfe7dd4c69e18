using System.Text.RegularExpressions;
using static ElaaLab.Files.Wording;

namespace ElaaLab.Reports.Overview;

/// <summary>The warnings of many recordings, each once, with where it was raised. Those that differ only in numbers count as one.</summary>
internal sealed partial class OverviewWarnings(string noun)
{
    private const int MostListed = 30, MostLinks = 8;

    private readonly OrderedDictionary<string, Kind> kinds = [];

    public void Add(OverviewRow row, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            string key = Numbers().Replace(warning, "");
            Kind kind = kinds[key] = kinds.GetValueOrDefault(key) ?? new(warning);
            kind.Varies |= warning != kind.First;
            if (kind.Rows.LastOrDefault() != row)
            {
                kind.Rows.Add(row);
            }
        }
    }

    public Markup List(int rows)
    {
        Markup Item(Kind kind)
        {
            var links = kind.Rows.Take(MostLinks).Select((row, index) => Markup.Of($"{(index > 0 ? ", " : "")}{OverviewPage.LinkTo(row)}"));
            string more = kind.Rows.Count > MostLinks ? $" and {kind.Rows.Count - MostLinks} more" : "";
            return $"""
                <li><b>{kind.Rows.Count} of {Count(rows, noun)}:</b> {kind.First}
                <p class="note">{links}{more}.{(kind.Varies ? " The numbers differ on the other pages." : "")}</p></li>
                """;
        }

        Markup rest = kinds.Count > MostListed ? Markup.Of($"<li>… and {kinds.Count - MostListed} more.</li>") : Markup.Empty;
        var items = kinds.Values.OrderByDescending(kind => kind.Rows.Count).Take(MostListed).Select(Item);
        return kinds.Count == 0
            ? Markup.Of($"<p class=\"clean\">No warnings.</p>")
            : Markup.Of($"<div class=\"warnings\"><h3>{Count(kinds.Count, "warning")}</h3><ul>{items}{rest}</ul></div>");
    }

    /// <summary>The elements that a warning begins with, and any number or list of numbers.</summary>
    [GeneratedRegex("^Elements? |-?[0-9][-0-9., ]*")]
    private static partial Regex Numbers();

    private sealed class Kind(string first)
    {
        public string First => first;

        public bool Varies { get; set; }

        public List<OverviewRow> Rows { get; } = [];
    }
}
