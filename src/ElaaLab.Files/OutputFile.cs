using System.Text;

namespace ElaaLab.Files;

/// <summary>Writes files so that a crash leaves the old one or the new one, never a part.</summary>
public static class OutputFile
{
    /// <summary>Refuses an existing file unless the user said <c>--force</c>. Call it before the work, not after.</summary>
    /// <exception cref="InputException">The path names a folder, or a file that must stay.</exception>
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
    /// <exception cref="InputException">The path leads to one of the inputs.</exception>
    public static void RefuseToReplaceInput(string path, IEnumerable<string> inputs)
    {
        if (File.Exists(path) && inputs.Any(input =>
            File.Exists(input) && InputFile.Stamp(input) == InputFile.Stamp(path) && ContentHash.OfFile(input) == ContentHash.OfFile(path)))
        {
            throw new InputException($"{path} is one of the inputs, and those are never changed. Choose another name for the output.");
        }
    }

    /// <summary>.NET reports a file that is too large for its disk, as at 4 GB on a FAT32 stick, as a wrong argument.</summary>
    public static IOException TooLarge(string path, ArgumentOutOfRangeException cause) =>
        new($"{path} would be larger than its disk allows a file to be. Write it to another disk.", cause);

    /// <summary>Writes or replaces a file of UTF-8 text.</summary>
    public static void WriteText(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    /// <summary>Writes or replaces a file.</summary>
    public static void WriteBytes(string path, byte[] bytes) => Write(path, temporary => File.WriteAllBytes(temporary, bytes));

    /// <summary>
    /// Lets <paramref name="write"/> make a temporary file, flushes that to disk, and renames it to <paramref name="path"/>.
    /// </summary>
    /// <exception cref="IOException">The disk is full or faulty. A file that was there is intact.</exception>
    public static void Write(string path, Action<string> write)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, temporary = path + ".partial";
        Directory.CreateDirectory(folder);
        try
        {
            write(temporary);
            PatientFiles.WhenFree(temporary, () =>
            {
                using var handle = File.OpenHandle(temporary, FileMode.Open, FileAccess.ReadWrite);
                Disk.Flush(handle, path);
            });
            PatientFiles.Move(temporary, path);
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
                PatientFiles.Delete(temporary);
            }
        }
    }
}
