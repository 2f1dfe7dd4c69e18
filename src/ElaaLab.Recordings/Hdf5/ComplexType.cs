using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace ElaaLab.Recordings.Hdf5;

/// <summary>A compound type that holds a complex number. Its members are found by name, whatever their order.</summary>
internal sealed record ComplexType(TypeMember Real, TypeMember Imaginary, int Size)
{
    public static ComplexType? Of(DataType type) =>
        type.Members is [_, _] && Member(type, "r", "re", "real") is { } real
            && Member(type, "i", "im", "imag", "imaginary") is { } imaginary
            ? new(real, imaginary, type.Size)
            : null;

    /// <summary>Reads a box of an array of this type.</summary>
    public void Read(Hdf5Array array, long[] start, long[] count, Span<Complex> values)
    {
        if (Size == 16 && BitConverter.IsLittleEndian && Real.Offset == 0 && IsDouble(Real.Type) && IsDouble(Imaginary.Type))
        {
            array.Read(start, count, MemoryMarshal.AsBytes(values));
            return;
        }

        byte[] stored = ArrayPool<byte>.Shared.Rent(values.Length * Size);
        array.Read(start, count, stored.AsSpan(0, values.Length * Size));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = new(
                Real.Type.Number(stored.AsSpan((i * Size) + Real.Offset)),
                Imaginary.Type.Number(stored.AsSpan((i * Size) + Imaginary.Offset)));
        }

        ArrayPool<byte>.Shared.Return(stored);
    }

    private static bool IsDouble(DataType type) => type is { Class: TypeClass.Float, Size: 8, BigEndian: false };

    private static TypeMember? Member(DataType type, params string[] names) =>
        type.Size > 64
            ? null
            : type.Members.FirstOrDefault(member => member.Type.IsNumber && names.Contains(member.Name, StringComparer.OrdinalIgnoreCase));
}
