namespace ElaaLab.Cli.Terminal;

/// <summary>Words for the terminal.</summary>
internal static class Messages
{
    public static void Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Console.Error.WriteLine($"warning: {Plain(warning)}");
        }
    }

    public static void Warn(params IEnumerable<MeasurementWarning> warnings) => Warn(warnings.Select(warning => warning.ToString()));

    /// <summary>Keeps a name from a file or a reply from an instrument from steering the terminal.</summary>
    public static string Plain(string text) => string.Concat(text.Select(c => char.IsControl(c) && c is not ('\n' or '\t') ? '?' : c));

    /// <summary>A word of a command that the user is to type, in quotes if a shell would split it.</summary>
    public static string Quoted(string word) => word.Any(" &;()'".Contains) ? $"\"{word}\"" : word;

    /// <summary>Prints rows in aligned columns.</summary>
    public static void Table(string indent, IEnumerable<string[]> table) => Aligned(indent, table).ToList().ForEach(Console.WriteLine);

    /// <summary>The lines of <see cref="Table"/>.</summary>
    public static IEnumerable<string> Aligned(string indent, IEnumerable<string[]> table)
    {
        string[][] rows = [.. table];
        int[] widths = [.. Enumerable.Range(0, rows.FirstOrDefault()?.Length ?? 0).Select(column => rows.Max(row => row[column].Length))];
        return rows.Select(row => Plain(indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
    }
}
