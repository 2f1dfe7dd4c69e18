using System.Security.Cryptography;
using System.Text;

namespace ElaaLab.Files;

/// <summary>SHA-256, as sha256sum prints it.</summary>
public static class ContentHash
{
    /// <summary>The hash of a text in UTF-8.</summary>
    public static string OfText(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>The hash of a file's content.</summary>
    /// <exception cref="InputException">The file is missing or may not be read.</exception>
    public static string OfFile(string path)
    {
        using var stream = new BufferedStream(InputFile.Open(path), 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }
}
