using System.Text;

namespace ElaaLab.Files;

/// <summary>Writes files so that a crash leaves the old one or the new one, never a part.</summary>
internal static class OutputFile
{
    /// <summary>Refuses an existing file unless the user said <c>--force</c>. Call it before the work, not after.</summary>
    public static void RefuseToOverwrite(string path, bool force)
    {
        if (!force && File.Exists(path))
        {
            throw new InputException($"{path} exists. Choose another name, or add --force to replace it.");
        }
    }

    public static void WriteText(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    public static void WriteBytes(string path, byte[] bytes) => Write(path, temporary => File.WriteAllBytes(temporary, bytes));

    /// <summary>Lets <paramref name="write"/> make a temporary file, flushes that to disk, and renames it to <paramref name="path"/>.</summary>
    public static void Write(string path, Action<string> write)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, temporary = path + ".partial";
        Directory.CreateDirectory(folder);
        try
        {
            write(temporary);
            using (var handle = File.OpenHandle(temporary, FileMode.Open, FileAccess.ReadWrite))
            {
                RandomAccess.FlushToDisk(handle);
            }

            File.Move(temporary, path, overwrite: true);
            Folder.FlushToDisk(folder);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
