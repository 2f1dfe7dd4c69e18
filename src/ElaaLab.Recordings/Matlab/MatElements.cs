using System.Buffers.Binary;
using System.Text;
using ElaaLab.Recordings.Hdf5;

namespace ElaaLab.Recordings.Matlab;

/// <summary>An element of a MAT-file: its type, where its content is, and where the next element starts.</summary>
internal readonly record struct MatElement(MatType Type, long Start, long Length, long Next);

/// <summary>Reads the elements in a MAT-file, or in the unpacked copy of its compressed variables.</summary>
internal sealed class MatElements(string path, Stream stream, bool bigEndian)
{
    /// <summary>The most bytes in a name, a shape or a text.</summary>
    private const int MaxSmallBytes = 1 << 20;

    public InputException Damaged() => new($"{path} is damaged or cut short. Copy it again from where it was made.");

    /// <summary>The element at a place. It must end by <paramref name="end"/>.</summary>
    public MatElement At(long place, long end)
    {
        Span<byte> tag = stackalloc byte[8];
        Read(place, tag);
        uint first = Word(tag), length = Word(tag[4..]);

        // An element of up to four bytes packs its length beside its type.
        MatElement element = first >> 16 is var small and > 0
            ? new((MatType)(first & 0xFFFF), place + 4, small <= 4 ? small : throw Damaged(), place + 8)
            : new((MatType)first, place + 8, length,
                place + 8 + ((MatType)first == MatType.Compressed ? length : MatFormat.Padded(length)));
        return element.Start + element.Length <= end ? element : throw Damaged();
    }

    public void Read(long place, Span<byte> bytes)
    {
        stream.Position = place;
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw Damaged();
        }
    }

    public byte[] Bytes(MatElement element)
    {
        byte[] bytes = element.Length <= MaxSmallBytes ? new byte[element.Length] : throw Damaged();
        Read(element.Start, bytes);
        return bytes;
    }

    public long[] Integers(MatElement element) => [.. NumberType(element).Numbers(Bytes(element)).Select(number => (long)number)];

    public string Text(MatElement element) =>
        (element.Type is MatType.UInt16 or MatType.Utf16 ? bigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode : Encoding.UTF8)
            .GetString(Bytes(element));

    /// <summary>How an element's numbers are stored. MATLAB saves doubles as small integers where that loses nothing.</summary>
    public DataType NumberType(MatElement element)
    {
        int size = element.Type switch
        {
            MatType.Int8 or MatType.UInt8 => 1,
            MatType.Int16 or MatType.UInt16 => 2,
            MatType.Int32 or MatType.UInt32 or MatType.Single => 4,
            MatType.Int64 or MatType.UInt64 or MatType.Double => 8,
            _ => throw Damaged(),
        };
        return new(element.Type is MatType.Single or MatType.Double ? TypeClass.Float : TypeClass.Integer, size)
        {
            BigEndian = bigEndian,
            Signed = element.Type is MatType.Int8 or MatType.Int16 or MatType.Int32 or MatType.Int64,
            Bits = (0, 8 * size),
        };
    }

    private uint Word(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
}
