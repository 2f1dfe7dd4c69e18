using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace ElaaLab.Reports.Pages;

/// <summary>
/// HTML made from an interpolated string. Whatever fills a hole is escaped unless it is markup itself, so users' text stays
/// text.
/// </summary>
[InterpolatedStringHandler]
internal readonly struct Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder html = new(literalLength + (16 * formattedCount));

    public static Markup Empty => Trusted("");

    public static Markup Of(Markup markup) => markup;

    /// <summary>Takes HTML that this program made, as it is.</summary>
    public static Markup Trusted(string html)
    {
        var markup = new Markup(html.Length, 0);
        markup.AppendLiteral(html);
        return markup;
    }

    public void AppendLiteral(string literal) => html.Append(literal);

    public void AppendFormatted(string? text) => html.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(int number) => html.Append(number.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(Markup markup) => html.Append(markup.html);

    public void AppendFormatted(IEnumerable<Markup> parts)
    {
        foreach (Markup part in parts)
        {
            AppendFormatted(part);
        }
    }

    public override string ToString() => html.ToString();
}
