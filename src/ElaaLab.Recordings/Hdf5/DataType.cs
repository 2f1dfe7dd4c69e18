using System.Buffers.Binary;
using System.Text;

namespace ElaaLab.Recordings.Hdf5;

/// <summary>The classes of type, numbered as in the file.</summary>
internal enum TypeClass
{
    Integer, Float, Time, Text, Bits, Opaque, Compound, Reference, Enumeration, Sequence, Array, Complex,
}

internal sealed record TypeMember(string Name, int Offset, DataType Type);

/// <summary>How one value is stored.</summary>
internal sealed partial record DataType(TypeClass Class, int Size)
{
    public bool BigEndian { get; init; }

    public bool Signed { get; init; }

    /// <summary>Whether it is an IEEE float of 16, 32 or 64 bits, or an integer of up to 64.</summary>
    public bool IsNumber { get; init; }

    public bool IsText { get; init; }

    /// <summary>The bits of an integer that count, and the unused ones below them.</summary>
    public (int Shift, int Count) Bits { get; init; }

    public IReadOnlyList<TypeMember> Members { get; init; } = [];

    public DataType? Base { get; init; }

    /// <summary>The number at the start of <paramref name="bytes"/>.</summary>
    public double Number(ReadOnlySpan<byte> bytes) => (Class, Size) switch
    {
        (TypeClass.Float, 8) => BigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        (TypeClass.Float, 4) => BigEndian ? BinaryPrimitives.ReadSingleBigEndian(bytes) : BinaryPrimitives.ReadSingleLittleEndian(bytes),
        (TypeClass.Float, _) =>
            (double)(BigEndian ? BinaryPrimitives.ReadHalfBigEndian(bytes) : BinaryPrimitives.ReadHalfLittleEndian(bytes)),
        _ => Signed ? Integer(bytes) : (double)(ulong)Integer(bytes),
    };

    /// <summary>The integer at the start of <paramref name="bytes"/>, with every digit.</summary>
    public long Integer(ReadOnlySpan<byte> bytes)
    {
        ulong bits = 0;
        for (int i = 0; i < Size; i++)
        {
            bits = (bits << 8) | bytes[BigEndian ? i : Size - 1 - i];
        }

        bits <<= 64 - Bits.Shift - Bits.Count;
        return Signed ? (long)bits >> (64 - Bits.Count) : (long)(bits >> (64 - Bits.Count));
    }

    public double[] Numbers(byte[] values) => [.. Enumerable.Range(0, values.Length / Size).Select(i => Number(values.AsSpan(i * Size)))];

    public string[] Texts(Hdf5File file, byte[] values) =>
    [
        .. values.Chunk(Size).Select(value => Class == TypeClass.Text
            ? Encoding.UTF8.GetString(value).Split('\0')[0].TrimEnd(' ')
            : Encoding.UTF8.GetString(file.Heap.Read(value, 1)).TrimEnd('\0')),
    ];

    /// <summary>The name that NumPy users know it by.</summary>
    public override string ToString() => Class switch
    {
        _ when IsText => "text",
        TypeClass.Integer => $"{(Signed ? "int" : "uint")}{Size * 8}",
        TypeClass.Float => $"{(IsNumber ? "" : "non-IEEE or extended ")}float{Size * 8L}",
        TypeClass.Compound or TypeClass.Complex =>
            $"{{{string.Join(", ", Members.Take(8).Select(member => $"{member.Name}: {member.Type}"))}}}",
        TypeClass.Sequence or TypeClass.Array => $"{Class.ToString().ToLowerInvariant()} of {Base}",
        _ => Class.ToString().ToLowerInvariant(),
    };
}
