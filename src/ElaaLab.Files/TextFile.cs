using System.Text;

namespace ElaaLab.Files;

/// <summary>The one place where users' text files are decoded.</summary>
public static class TextFile
{
    /// <summary>The most characters on a line that is read on its own: room for the widest table.</summary>
    private const int MaxLineLength = 1 << 23;

    /// <summary>The file's text, with every line end as a line feed. Names matter here, so a doubtful code page is refused.</summary>
    /// <exception cref="InputException">The file is missing, too large or not text.</exception>
    public static string Read(string path, long maxBytes)
    {
        var encoding = new TextEncoding();
        List<string> lines = [.. Split(path, maxBytes, int.MaxValue, encoding)];
        return encoding.MetLegacyBytes && lines.FindIndex(TextEncoding.LooksGarbled) is var garbled and >= 0
            ? throw new InputException(
                $"{path}, line {garbled + 1}: the text is not Unicode, and its code page cannot be told. Save it as UTF-8.")
            : string.Join('\n', lines);
    }

    /// <summary>The file's lines, read as they are asked for, so that a file of any size takes little memory.</summary>
    /// <exception cref="InputException">The file is missing, too large or not text.</exception>
    public static IEnumerable<string> Lines(string path, long maxBytes = long.MaxValue) => Split(path, maxBytes, MaxLineLength, new());

    private static IEnumerable<string> Split(string path, long maxBytes, int maxLineLength, TextEncoding encoding)
    {
        using var stream = InputFile.Open(path, maxBytes);
        using var reader = new StreamReader(stream, encoding.Detect(stream, path), detectEncodingFromByteOrderMarks: false, 1 << 16);
        var line = new StringBuilder();
        char[] buffer = new char[1 << 14];
        bool afterReturn = false;
        for (int count; (count = reader.Read(buffer)) > 0;)
        {
            for (int start = 0; start < count;)
            {
                int length = buffer.AsSpan(start, count - start).IndexOfAny("\n\r\0\u0085\u2028");
                line.Append(buffer, start, length < 0 ? count - start : length);
                char end = length < 0 ? ' ' : buffer[start + length];
                if (end == '\0' || line.Length > maxLineLength)
                {
                    throw new InputException(end == '\0'
                        ? $"{path} holds zero bytes, so it is not text, or it is damaged. Save it again as plain text."
                        : $"{path} has a line longer than the limit of {maxLineLength} characters. Check that it is the right file.");
                }

                if (length >= 0 && !(afterReturn && end == '\n' && line.Length == 0))
                {
                    yield return Take(line);
                }

                afterReturn = end == '\r';
                start = length < 0 ? count : start + length + 1;
            }
        }

        // Old instruments end a file with Ctrl-Z.
        yield return Take(line).TrimEnd('\x1a');
    }

    private static string Take(StringBuilder line)
    {
        string text = line.ToString().TrimStart('\uFEFF');
        line.Clear();
        return text;
    }
}
