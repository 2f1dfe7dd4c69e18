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
internal sealed record DataType(TypeClass Class, int Size)
{
    private const int MaxNesting = 32;

    public bool BigEndian { get; init; }

    public bool Signed { get; init; }

    /// <summary>Whether it is an IEEE float of 16, 32 or 64 bits, or an integer of up to 64.</summary>
    public bool IsNumber { get; init; }

    public bool IsText { get; init; }

    /// <summary>Whether it is the address of a group or an array.</summary>
    public bool IsObjectReference { get; init; }

    /// <summary>The bits of an integer that count, and the unused ones below them.</summary>
    public (int Shift, int Count) Bits { get; init; }

    public IReadOnlyList<TypeMember> Members { get; init; } = [];

    public DataType? Base { get; init; }

    public bool IsNativeDouble => Class == TypeClass.Float && Size == 8 && !BigEndian && BitConverter.IsLittleEndian;

    public bool IsSameAs(DataType other) => this with { Members = other.Members } == other && Members.SequenceEqual(other.Members);

    /// <summary>Stores a number as this type, which is a float of 32 or 64 bits.</summary>
    public void Write(double number, Span<byte> bytes)
    {
        _ = Size == 8 ? BitConverter.TryWriteBytes(bytes, number) : BitConverter.TryWriteBytes(bytes, (float)number);
        if (BigEndian == BitConverter.IsLittleEndian)
        {
            bytes[..Size].Reverse();
        }
    }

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
        var pair = Size <= 64 && Members is [_, _] ? (Member("r", "re", "real"), Member("i", "im", "imag", "imaginary")) : default;
        return IsNumber ? (new("", 0, this), null) : pair is (not null, not null) ? pair : default;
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

    /// <summary>Parses a datatype message.</summary>
    public static DataType Read(ByteReader message, int depth = 0)
    {
        int first = message.Byte(), version = first >> 4, flags = message.Int(3);
        var type = new DataType((TypeClass)(first & 15), message.Int(4)) { BigEndian = (flags & 1) != 0 };
        if (depth > MaxNesting || type.Size == 0)
        {
            throw message.File.Damaged($"a type has no size, or is nested more than {MaxNesting} deep");
        }

        switch (type.Class)
        {
            case TypeClass.Integer:
                int shift = message.Int(2), count = message.Int(2);
                return type with
                {
                    Signed = (flags & 8) != 0,
                    Bits = (shift, count),
                    IsNumber = type.Size <= 8 && count > 0 && shift + count <= 8 * type.Size,
                };
            case TypeClass.Float:
                return type with { IsNumber = IsIeee(message, type.Size) && (flags & 0x70) == 0x20 };
            case TypeClass.Text:
                return type with { IsText = true };
            case TypeClass.Compound:
                return type with
                {
                    Members = [.. Enumerable.Range(0, flags & 0xFFFF).Select(_ => ReadMember(message, type.Size, version, depth))],
                };
            case TypeClass.Reference:
                return type with { IsObjectReference = (flags & 15) == 0 && type.Size >= message.File.AddressSize };
            case TypeClass.Enumeration:
                return ReadEnumeration(message, type, flags & 0xFFFF, version, depth);
            case TypeClass.Sequence:
                return type with { Base = Read(message, depth + 1), IsText = (flags & 15) == 1 };
            case TypeClass.Array:
                int rank = message.Byte();
                return WithParts(type, Read(message.Skip(version < 3 ? 3 + (8 * rank) : 4 * rank), depth + 1), true);
            case TypeClass.Complex:
                return WithParts(type, Read(message, depth + 1), (flags & 7) == 1);
            default:
                message.Skip(type.Class switch { TypeClass.Time => 2, TypeClass.Bits => 4, TypeClass.Opaque => flags & 255, _ => 0 });
                return type;
        }
    }

    private static bool IsIeee(ByteReader message, int size)
    {
        var layout = (message.Int(2), message.Int(2), message.Byte(), message.Byte(), message.Byte(), message.Byte(), message.Int(4));
        return (size, layout) is (2, (0, 16, 10, 5, 0, 10, 15)) or (4, (0, 32, 23, 8, 0, 23, 127)) or (8, (0, 64, 52, 11, 0, 52, 1023));
    }

    private static TypeMember ReadMember(ByteReader message, int size, int version, int depth)
    {
        string name = message.Name(version < 3 ? 8 : 1);
        int offset = message.Int(version < 3 ? 4 : ByteReader.SizeFor(size));
        bool oldArray = version == 1 && message.Bytes(28)[0] > 0;
        DataType type = Read(message, depth + 1);
        return (long)offset + type.Size <= size
            ? new(name, offset, oldArray ? new DataType(TypeClass.Array, type.Size) { Base = type } : type)
            : throw message.File.Damaged($"the member '{name}' lies outside its type");
    }

    /// <summary>An enumeration, such as h5py's bool, is read as its integers.</summary>
    private static DataType ReadEnumeration(ByteReader message, DataType type, int count, int version, int depth)
    {
        DataType integer = Read(message, depth + 1);
        for (int i = 0; i < count; i++)
        {
            message.Name(version < 3 ? 8 : 1);
        }

        message.Skip((long)count * integer.Size);
        return integer.Size == type.Size && integer.Class == TypeClass.Integer ? integer with { Class = TypeClass.Enumeration } : type;
    }

    /// <summary>HDF5 2.0's own complex type, and an array type of two numbers, hold a real and then an imaginary part.</summary>
    private static DataType WithParts(DataType type, DataType part, bool rectangular) =>
        type with
        {
            Base = part,
            Members = rectangular && 2L * part.Size == type.Size ? [new("real", 0, part), new("imag", part.Size, part)] : [],
        };
}
