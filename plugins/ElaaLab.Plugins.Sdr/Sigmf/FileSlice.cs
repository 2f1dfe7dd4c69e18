using System.Security.Cryptography;
using System.Text.Json;

namespace ElaaLab.Plugins.Sdr.Sigmf;

/// <summary>A file, or a member of an archive.</summary>
/// <param name="Name">Its name in messages.</param>
/// <param name="Path">The file that holds it.</param>
/// <param name="Offset">Its first byte in that file.</param>
/// <param name="Length">Its size in bytes.</param>
internal sealed record FileSlice(string Name, string Path, long Offset, long Length)
{
    private const int MaxJsonBytes = 64 << 20;

    private static readonly JsonSerializerOptions Lenient = new(JsonSerializerDefaults.Web)
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    public static FileSlice? OnDisk(string path) => File.Exists(path) ? new(path, path, 0, new FileInfo(path).Length) : null;

    public FileStream OpenAt(long position) =>
        new(Path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 16) { Position = Offset + position };

    public string Sha512()
    {
        using FileStream file = OpenAt(0);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA512);
        byte[] buffer = new byte[1 << 16];
        for (long left = Length; left > 0; left -= buffer.Length)
        {
            Span<byte> piece = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            file.ReadExactly(piece);
            hash.AppendData(piece);
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }

    public T? ReadJson<T>()
    {
        byte[] bytes = new byte[Length <= MaxJsonBytes
            ? Length
            : throw new InputException($"{Name}: the file is larger than the limit of {MaxJsonBytes >> 20} MiB. Split the recording.")];
        using FileStream file = OpenAt(0);
        file.ReadExactly(bytes);
        using var text = new StreamReader(new MemoryStream(bytes));
        try
        {
            return JsonSerializer.Deserialize<T>(text.ReadToEnd(), Lenient);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{Name}, line {error.LineNumber + 1}: this is not SigMF's JSON, at {error.Path}. Correct it, or check 'replay'.", error);
        }
    }
}
