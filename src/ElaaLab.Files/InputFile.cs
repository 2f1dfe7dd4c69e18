namespace ElaaLab.Files;

/// <summary>Opens users' files without ever changing them.</summary>
internal static class InputFile
{
    /// <summary>The most that is taken from a pipe, which must be held in memory.</summary>
    private const int MaxPipeBytes = 1 << 27;

    /// <summary>A stream that can seek, even if another program, such as a spreadsheet, has the file open.</summary>
    public static Stream Open(string path, long maxBytes = long.MaxValue)
    {
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path) ? $"{path} is a folder. Name a file in it." : $"{path}: there is no such file.");
        }

        Stream stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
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
