using System.Buffers.Binary;
using System.Text;

namespace ElaaLab.Hdf5.Structures;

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

    public bool IsNativeDouble => Class == TypeClass.Float && Size == 8 && !BigEndian && BitConverter.IsLittleEndian;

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

    /// <summary>The numbers that lie at <paramref name="offset"/> in each of some records.</summary>
    public double[] Numbers(byte[] records, int recordSize, int offset) =>
        [.. Enumerable.Range(0, records.Length / recordSize).Select(i => Number(records.AsSpan((i * recordSize) + offset)))];

    /// <summary>Where a value has its real and its imaginary part, if any. Members are found by name, whatever their order.</summary>
    public (TypeMember? Real, TypeMember? Imaginary) Parts()
    {
        TypeMember? Member(params string[] names) =>
            Members.FirstOrDefault(member => member.Type.IsNumber && names.Contains(member.Name, StringComparer.OrdinalIgnoreCase));
        return IsNumber ? (new("", 0, this), null)
            : Size <= 64 && Members is [_, _] && (Member("r", "re", "real"), Member("i", "im", "imag", "imaginary")) is ({ }, { }) both ? both
            : default;
    }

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
