using System.Text;
using ElaaLab.Files;

namespace ElaaLab.Reports;

/// <summary>
/// A report on many recordings: an overview that links to a page for each. A page is written when its recording is added, and only a few
/// numbers of it stay in memory. A figure that cannot be drawn is left out, and returned as a sentence to warn with.
/// </summary>
/// <param name="path">The overview's file.</param>
/// <param name="noun">What the overview calls each recording, such as <c>point</c>.</param>
public sealed class PagedReport(string path, string noun = "recording")
{
    private readonly OverviewPage overview = new(noun);

    /// <summary>Up to this many recordings read better as the one file of <see cref="Report"/>.</summary>
    public static int MostInOneFile => 5;

    /// <summary>Whether a file is a page that <see cref="Add"/> wrote under that very name.</summary>
    public static bool IsPage(string path) => LastLine(path).StartsWith(Mark(path), StringComparison.Ordinal);

    /// <summary>Writes or replaces a recording's page, and keeps its row for the overview.</summary>
    /// <param name="page">The page's file.</param>
    /// <param name="section">The recording.</param>
    /// <param name="contentKey">A text that changes whenever the section does. A page that was written with the same one is kept.</param>
    /// <param name="cancellation">Gives up, and leaves the earlier page.</param>
    /// <exception cref="IOException">The file could not be written.</exception>
    public IReadOnlyList<string> Add(
        string page, ReportSection section, string? contentKey = null, CancellationToken cancellation = default)
    {
        section = section with { Statistics = section.FindStatistics(cancellation) };
        int number = overview.Rows + 1;
        string back = FormattableString.Invariant($"{Link(page, path)}#row{number}");
        string current = $"{Mark(page)}{ContentHash.OfText($"{Software.NameAndVersion}\n{back}\n{section.Name}\n{contentKey}")} -->";
        IReadOnlyList<string> problems = contentKey is not null && LastLine(page) == current ? [] : HtmlDocument.Save(page, writer =>
        {
            IReadOnlyList<string> missing = new ReportPage(writer, cancellation).Write(section, number, back);
            writer.Write(missing.Count == 0 ? current : $"{Mark(page)}incomplete -->");
            return missing;
        });
        overview.Add(section, Link(path, page));
        return problems;
    }

    /// <summary>Writes or replaces the overview of the recordings that were added.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public IReadOnlyList<string> Write(string title, CancellationToken cancellation = default) =>
        HtmlDocument.Save(path, writer => overview.Write(new(writer, cancellation), title));

    /// <summary>How a page's last line begins. The rest says what the page was made from.</summary>
    private static string Mark(string page) => $"<!-- ElaaLab page {ContentHash.OfText(Path.GetFileName(page))} ";

    private static string LastLine(string page)
    {
        const int LongestMark = 200;
        if (!File.Exists(page) || InputFile.Stamp(page).Length < LongestMark)
        {
            return "";
        }

        using Stream file = InputFile.Open(page);
        byte[] end = new byte[LongestMark];
        file.Seek(-end.Length, SeekOrigin.End);
        file.ReadExactly(end);
        return Encoding.ASCII.GetString(end).Split('\n')[^1];
    }

    private static string Link(string from, string to)
    {
        string relative = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(from))!, to);
        return string.Join('/', relative.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
    }
}
