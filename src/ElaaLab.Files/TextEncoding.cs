using System.Text;

namespace ElaaLab.Files;

/// <summary>
/// Tells how a text file is encoded. Bytes that are not Unicode are read as Windows-1252, the commonest legacy code page.
/// </summary>
internal sealed class TextEncoding
{
    /// <summary>Whether any of the bytes read so far were not Unicode.</summary>
    public bool MetLegacyBytes { get; private set; }

    /// <summary>Cyrillic, Greek or East Asian text that is read as Windows-1252 has words of mostly accents and symbols.</summary>
    public static bool LooksGarbled(string line) =>
        line.Split(' ', '\t', '"', ',').Any(word => word.Count(c => !char.IsAscii(c)) is var odd and >= 3 && 2 * odd >= word.Length);

    /// <summary>Looks at the start of the stream, and rewinds it.</summary>
    public Encoding Detect(Stream stream, string path)
    {
        Span<byte> start = stackalloc byte[1024];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        return start switch
        {
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                throw new InputException($"{path} is a workbook or an archive, not text. Save the sheet as CSV, or unpack the archive."),
            [0x1F, 0x8B, ..] => throw new InputException($"{path} is compressed with gzip. Unpack it first."),
            [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, > 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, 0, 0, 0, > 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when OftenZero(start, 1) => Encoding.Unicode,
            _ when OftenZero(start, 0) => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new LegacyFallback(this)),
        };
    }

    /// <summary>In UTF-16, digits and Latin letters leave every other byte zero.</summary>
    private static bool OftenZero(ReadOnlySpan<byte> bytes, int parity)
    {
        int zeros = 0;
        for (int i = 0; i + 1 < bytes.Length; i += 2)
        {
            zeros += bytes[i + parity] == 0 && bytes[i + 1 - parity] != 0 ? 1 : 0;
        }

        return zeros > bytes.Length / 8;
    }

    private sealed class LegacyFallback(TextEncoding owner) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new LegacyCharacters(owner);
    }

    private sealed class LegacyCharacters(TextEncoding owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            owner.MetLegacyBytes = true;
            (text, next) = (CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious() => next > 0 && next-- > 0;
    }
}
