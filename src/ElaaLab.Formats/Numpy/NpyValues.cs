using System.Runtime.InteropServices;

namespace ElaaLab.Formats.Numpy;

/// <summary>Reads the numbers of an array, or of one field of its records, in C or Fortran order.</summary>
internal sealed class NpyValues
{
    /// <summary>The bytes that are read from the file at once.</summary>
    private const int WindowBytes = 1 << 14;

    private readonly Lazy<(Stream Stream, long Start)> stored;
    private readonly Func<Span<byte>, double> decode;
    private readonly long origin;
    private readonly long[] strides;
    private readonly int size;
    private readonly bool isComplex, isSwapped;

    private NpyValues(NpyHeader header, NpyField field, Func<Span<byte>, double> decode, Lazy<(Stream, long)> stored)
    {
        (this.stored, this.decode, origin, size) = (stored, decode, header.Length + field.Offset, NpyHeader.SizeOf(field.Type));
        (isComplex, isSwapped) = (field.Type[1] == 'c', field.Type[0] == (BitConverter.IsLittleEndian ? '>' : '<'));
        strides =
        [
            .. header.Shape.Select(
                (_, axis) => header.RecordSize * Boxes.Volume(header.IsFortran ? header.Shape[..axis] : header.Shape[(axis + 1)..])),
            .. field.Shape.Select((_, axis) => size * Boxes.Volume(field.Shape[(axis + 1)..])),
        ];
    }

    /// <summary>The field as an array, whose axes are those of the records and then its own.</summary>
    public static SourceArray Of(string path, NpyHeader header, NpyField field, Lazy<(Stream, long)> stored)
    {
        static (string, Func<Span<byte>, double>?) As<T>(string name)
            where T : unmanaged, INumberBase<T> => (name, bytes => double.CreateTruncating(MemoryMarshal.Read<T>(bytes)));
        var (name, decode) = field.Type[1..] switch
        {
            "c16" => As<double>("complex float64"),
            "c8" => As<float>("complex float32"),
            "f8" => As<double>("float64"),
            "f4" => As<float>("float32"),
            "f2" => As<Half>("float16"),
            "i8" => As<long>("int64"),
            "i4" => As<int>("int32"),
            "i2" => As<short>("int16"),
            "i1" => As<sbyte>("int8"),
            "u8" => As<ulong>("uint64"),
            "u4" => As<uint>("uint32"),
            "u2" => As<ushort>("uint16"),
            "u1" or "b1" => As<byte>("uint8"),
            var other => (other[0] is 'U' or 'S' ? "text" : other, null),
        };
        long[] shape = [.. header.Shape, .. field.Shape];
        NpyValues? values = decode is null || shape.Contains(0) ? null : new(header, field, decode, stored);
        return new(path, shape, name)
        {
            Read = values is null ? null : values.Read,
            IsComplex = values?.isComplex == true,

            // A block fills the window, along the axes that are the fastest in the file.
            Grain = () => [.. shape.Select((length, axis) => Math.Min(length, 1 + ((WindowBytes - 1) / values!.strides[axis])))],
        };
    }

    /// <summary>Visits the values in the order of the file, whatever their order in the box.</summary>
    private void Read(long[] start, long[] count, Span<Complex> values)
    {
        var (stream, header) = stored.Value;
        int[] fastestFirst = [.. Enumerable.Range(0, count.Length).OrderBy(axis => strides[axis])];
        long[] steps = [.. count.Select((_, axis) => Boxes.Volume(count[(axis + 1)..]))], index = new long[count.Length];
        long place = header + origin + start.Zip(strides, (at, stride) => at * stride).Sum(), target = 0, held = 0, heldEnd = 0;
        Span<byte> window = stackalloc byte[WindowBytes];
        for (int n = 0; n < values.Length; n++)
        {
            if (place < held || place + size > heldEnd)
            {
                stream.Position = held = place;
                heldEnd = held + stream.ReadAtLeast(window, size);
            }

            Span<byte> value = window.Slice((int)(place - held), size);
            values[(int)target] = isComplex ? new Complex(Number(value[..(size / 2)]), Number(value[(size / 2)..])) : Number(value);
            foreach (int axis in fastestFirst)
            {
                long move = ++index[axis] < count[axis] ? 1 : 1 - count[axis];
                (place, target) = (place + (move * strides[axis]), target + (move * steps[axis]));
                if (move == 1)
                {
                    break;
                }

                index[axis] = 0;
            }
        }
    }

    private double Number(Span<byte> bytes)
    {
        if (isSwapped)
        {
            bytes.Reverse();
        }

        return decode(bytes);
    }
}
