using System.Text;

namespace ElaaLab.Files;

/// <summary>The one place where users' text files are decoded.</summary>
internal static class TextFile
{
    /// <summary>The file's text, with every line end as a line feed.</summary>
    public static string Read(string path, long maxBytes)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
        {
            throw new InputException($"{path}: there is no such file.");
        }

        return file.Length > maxBytes
            ? throw new InputException($"{path}: the file is larger than the limit of {Quantity.Format(maxBytes, "B")}.")
            : File.ReadAllText(path, Encoding.UTF8).ReplaceLineEndings("\n");
    }
}
