using System.Runtime.InteropServices;
using System.Text;

namespace ElaaLab.Formats.Matlab;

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
        uint first = Value<uint>(tag[..4]), length = Value<uint>(tag[4..]);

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

    public long[] Integers(MatElement element)
    {
        var (size, decode) = NumberType(element);
        return [.. Bytes(element).Chunk(size).Where(bytes => bytes.Length == size).Select(bytes => (long)decode(bytes))];
    }

    public string Text(MatElement element) =>
        (element.Type is MatType.UInt16 or MatType.Utf16 ? bigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode : Encoding.UTF8)
            .GetString(Bytes(element));

    /// <summary>How an element's numbers are stored. MATLAB saves doubles as small integers where that loses nothing.</summary>
    public (int Size, Func<Span<byte>, double> Decode) NumberType(MatElement element) => element.Type switch
    {
        MatType.Int8 => Of<sbyte>(),
        MatType.UInt8 => Of<byte>(),
        MatType.Int16 => Of<short>(),
        MatType.UInt16 => Of<ushort>(),
        MatType.Int32 => Of<int>(),
        MatType.UInt32 => Of<uint>(),
        MatType.Int64 => Of<long>(),
        MatType.UInt64 => Of<ulong>(),
        MatType.Single => Of<float>(),
        MatType.Double => Of<double>(),
        _ => throw Damaged(),
    };

    private (int, Func<Span<byte>, double>) Of<T>()
        where T : unmanaged, INumberBase<T> => (Marshal.SizeOf<T>(), bytes => double.CreateTruncating(Value<T>(bytes)));

    /// <summary>Reads one value, and may reorder its bytes in doing so.</summary>
    private T Value<T>(Span<byte> bytes)
        where T : unmanaged
    {
        if (bigEndian == BitConverter.IsLittleEndian)
        {
            bytes.Reverse();
        }

        return MemoryMarshal.Read<T>(bytes);
    }
}
