using System.Text;

namespace ElaaLab.Hdf5.Structures;

/// <summary>Reads the little-endian fields of one structure, and never past its end.</summary>
internal sealed class ByteReader(Hdf5File file, ReadOnlyMemory<byte> bytes)
{
    /// <summary>An address that leads nowhere, or a length without limit.</summary>
    public const long Undefined = -1;

    public Hdf5File File => file;

    public int Position { get; private set; }

    public int Remaining => bytes.Length - Position;

    /// <summary>The fewest bytes that hold a number.</summary>
    public static int SizeFor(long number) => (BitOperations.Log2((ulong)number) / 8) + 1;

    public ByteReader Restarted() => new(file, bytes);

    public ByteReader Skip(long count)
    {
        Position += count >= 0 && count <= Remaining ? (int)count : throw file.Damaged("a structure ends too soon");
        return this;
    }

    public ByteReader Slice(long count) => new(file, Take(count));

    public ReadOnlySpan<byte> Bytes(long count) => Take(count).Span;

    public int Byte() => Bytes(1)[0];

    public int Int(int size) =>
        Long(size) is var value and >= 0 and <= int.MaxValue ? (int)value : throw file.Damaged("it declares an impossible size");

    public long Long(int size)
    {
        ReadOnlySpan<byte> field = Bytes(size);
        long value = 0;
        for (int i = size - 1; i >= 0; i--)
        {
            value = (value << 8) | field[i];
        }

        return value;
    }

    public long Address() => OrUndefined(file.AddressSize);

    public long Length() => OrUndefined(file.LengthSize);

    public long OrUndefined(int size) => Long(size) is var value && size < 8 && value == (1L << (8 * size)) - 1 ? Undefined : value;

    public string Text(long count) => Encoding.UTF8.GetString(Bytes(count));

    /// <summary>A text that ends with a zero, and is padded to a multiple of <paramref name="alignment"/>.</summary>
    public string Name(int alignment = 1)
    {
        int length = bytes.Span[Position..].IndexOf((byte)0);
        string name = Text(length);
        Skip(alignment - (length % alignment));
        return name;
    }

    public ByteReader Expect(ReadOnlySpan<byte> signature) =>
        Bytes(signature.Length).SequenceEqual(signature)
            ? this
            : throw file.Damaged($"a structure of the kind {Encoding.ASCII.GetString(signature)} is missing");

    /// <summary>Requires the next four bytes to be the checksum of all before them.</summary>
    public void VerifyChecksum()
    {
        if (Checksums.Lookup3(bytes.Span[..Position]) != Long(4))
        {
            throw file.Damaged("a checksum of its structure is wrong");
        }
    }

    private ReadOnlyMemory<byte> Take(long count) => bytes.Slice(Skip(count).Position - (int)count, (int)count);
}
