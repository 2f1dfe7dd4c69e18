namespace ElaaLab.Files;

/// <summary>Opens users' files without ever changing them.</summary>
public static class InputFile
{
    /// <summary>The most that is taken from a pipe, which must be held in memory.</summary>
    private const int MaxPipeBytes = 1 << 27;

    /// <summary>A stream that can seek, even if another program, such as a spreadsheet, has the file open.</summary>
    /// <exception cref="InputException">The file is missing, too large, or may not be read.</exception>
    public static Stream Open(string path, long maxBytes = long.MaxValue)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path} is a folder. Name a file in it." : $"{path}: there is no such file.");
        }

        Stream stream = OpenShared(path);
        if (!stream.CanSeek)
        {
            maxBytes = Math.Min(maxBytes, MaxPipeBytes);
            stream = Drain(stream, maxBytes);
        }

        if (stream.Length > maxBytes)
        {
            stream.Dispose();
            throw new InputException($"{path}: the file is larger than the limit of {Quantity.Format(maxBytes, "B")}.");
        }

        return stream;
    }

    /// <summary>The size and the time of the last change of a file, or of the file that a link leads to.</summary>
    public static (long Length, DateTime Written) Stamp(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true } file
        ? (file.Length, file.LastWriteTimeUtc)
        : default;

    private static FileStream OpenShared(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"{path}: you have no permission to read it.", error);
        }
    }

    private static MemoryStream Drain(Stream pipe, long maxBytes)
    {
        using (pipe)
        {
            var copy = new MemoryStream();
            byte[] buffer = new byte[1 << 16];
            for (int count; copy.Length <= maxBytes && (count = pipe.Read(buffer)) > 0;)
            {
                copy.Write(buffer, 0, count);
            }

            copy.Position = 0;
            return copy;
        }
    }
}
