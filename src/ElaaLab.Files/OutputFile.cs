using System.Text;

namespace ElaaLab.Files;

/// <summary>Writes files so that a crash leaves the old one or the new one, never a part.</summary>
internal static class OutputFile
{
    /// <summary>Refuses an existing file unless the user said <c>--force</c>. Call it before the work, not after.</summary>
    public static void RefuseToOverwrite(string path, bool force)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"'{path}' is a folder or no name at all. Name a file to write.");
        }

        if (!force && File.Exists(path))
        {
            throw new InputException($"{path} exists. Choose another name, or add --force to replace it.");
        }
    }

    /// <summary>
    /// Refuses to write over an input, even with <c>--force</c>. Links and letter case give a file many names, so names are not
    /// compared.
    /// </summary>
    public static void RefuseToReplaceInput(string path, IEnumerable<string> inputs)
    {
        if (Stamp(path) is { } stamp && inputs.Any(input => Stamp(input) == stamp && InputFile.Sha256(input) == InputFile.Sha256(path)))
        {
            throw new InputException($"{path} is one of the inputs, and those are never changed. Choose another name for the output.");
        }

        static FileStamp? Stamp(string file) => File.Exists(file) ? InputFile.Stamp(file) : null;
    }

    /// <summary>.NET reports a file that is too large for its disk, as at 4 GB on a FAT32 stick, as a wrong argument.</summary>
    public static IOException TooLarge(string path, ArgumentOutOfRangeException cause) =>
        new($"{path} would be larger than its disk allows a file to be. Write it to another disk.", cause);

    public static void WriteText(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    public static void WriteBytes(string path, byte[] bytes) => Write(path, temporary => File.WriteAllBytes(temporary, bytes));

    /// <summary>
    /// Lets <paramref name="write"/> make a temporary file, flushes that to disk, and renames it to <paramref name="path"/>.
    /// </summary>
    public static void Write(string path, Action<string> write)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, temporary = path + ".partial";
        Directory.CreateDirectory(folder);
        try
        {
            write(temporary);
            using (var handle = File.OpenHandle(temporary, FileMode.Open, FileAccess.ReadWrite))
            {
                Disk.Flush(handle, path);
            }

            File.Move(temporary, path, overwrite: true);
            Disk.FlushFolder(folder);
        }
        catch (ArgumentOutOfRangeException error) when (error.TargetSite?.DeclaringType?.Namespace?.Split('.') is ["System", "IO", ..])
        {
            throw TooLarge(path, error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
