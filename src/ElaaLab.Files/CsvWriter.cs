using System.Globalization;
using System.Text;

namespace ElaaLab.Files;

/// <summary>
/// Writes CSV in the invariant culture, with every digit of a number. A spreadsheet never takes a text cell for a formula.
/// </summary>
public sealed class CsvWriter
{
    private readonly TextWriter output;

    internal CsvWriter(TextWriter output) => this.output = output;

    /// <summary>Writes a whole file through <see cref="OutputFile"/>.</summary>
    public static void Write(string path, Action<CsvWriter> write) => OutputFile.Write(path, temporary =>
    {
        using var output = new StreamWriter(temporary, append: false, new UTF8Encoding(false), 1 << 16);
        write(new CsvWriter(output));
    });

    /// <summary>Writes a row of texts, numbers and truth values (as 1 and 0). Null is an empty cell.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            output.Write(column == 0 ? "" : ",");
            output.Write(cells[column] switch
            {
                null => "",
                bool truth => truth ? "1" : "0",
                IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
                var text => Escape(text.ToString() ?? ""),
            });
        }

        output.Write('\n');
    }

    private static string Escape(string text)
    {
        text = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
        return !text.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n')
            ? text
            : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
