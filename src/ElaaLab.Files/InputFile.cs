using System.Security.Cryptography;

namespace ElaaLab.Files;

/// <summary>A file's size, and when it was last written.</summary>
internal readonly record struct FileStamp(long Length, DateTime Written);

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

    /// <summary>The stamp of a file, or of the file that a link leads to.</summary>
    public static FileStamp Stamp(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true } file
        ? new(file.Length, file.LastWriteTimeUtc)
        : default;

    /// <summary>The hash of a file's content, as sha256sum prints it.</summary>
    public static string Sha256(string path)
    {
        using var stream = new BufferedStream(Open(path), 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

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
