using System.Buffers;

namespace ElaaLab.Hdf5.Storage;

/// <summary>Copies a box of values from one array to another, in runs as long as their shapes allow.</summary>
internal sealed class BoxCopy
{
    /// <summary>Reading across a gap this small costs less than a second call to the system.</summary>
    private const int CheapGap = 4096, MaxWindow = 1 << 20;

    private readonly long[] count, fromStrides, toStrides;
    private readonly long fromOffset, toOffset;

    /// <summary>The axes from this one on form one run of <see cref="run"/> bytes in both arrays.</summary>
    private readonly int runAxis, run;

    public BoxCopy(int size, long[] count, (long[] Shape, long[] Start) from, (long[] Shape, long[] Start) to)
    {
        (this.count, fromStrides, toStrides) = (count, Boxes.Strides(from.Shape, size), Boxes.Strides(to.Shape, size));
        (fromOffset, toOffset) = (Boxes.Offset(from.Start, fromStrides), Boxes.Offset(to.Start, toStrides));
        (runAxis, run) = (count.Length, size);
        while (runAxis > 0 && fromStrides[runAxis - 1] == run && toStrides[runAxis - 1] == run)
        {
            run *= (int)count[--runAxis];
        }
    }

    /// <summary>Repeats a value; an empty one is zero.</summary>
    public static void Fill(Span<byte> values, byte[] value)
    {
        values.Clear();
        for (int offset = 0; value.Length > 0 && offset < values.Length; offset += value.Length)
        {
            value.CopyTo(values[offset..]);
        }
    }

    public void FromMemory(ReadOnlySpan<byte> from, Span<byte> to) => FromMemory(0, from[(int)fromOffset..], to[(int)toOffset..]);

    public void FromFile(Action<long, Span<byte>> file, long address, Span<byte> to) =>
        FromFile(0, file, address + fromOffset, to[(int)toOffset..]);

    private void FromMemory(int axis, ReadOnlySpan<byte> from, Span<byte> to)
    {
        if (axis == runAxis)
        {
            from[..run].CopyTo(to);
            return;
        }

        for (int i = 0; i < count[axis]; i++)
        {
            FromMemory(axis + 1, from[(int)(i * fromStrides[axis])..], to[(int)(i * toStrides[axis])..]);
        }
    }

    private void FromFile(int axis, Action<long, Span<byte>> file, long address, Span<byte> to)
    {
        long extent = run, runs = 1;
        for (int inner = axis; inner < runAxis; inner++)
        {
            (extent, runs) = (extent + ((count[inner] - 1) * fromStrides[inner]), runs * count[inner]);
        }

        if (runs == 1)
        {
            file(address, to[..run]);
        }
        else if (extent <= MaxWindow && extent <= runs * (run + CheapGap))
        {
            byte[] window = ArrayPool<byte>.Shared.Rent((int)extent);
            file(address, window.AsSpan(0, (int)extent));
            FromMemory(axis, window, to);
            ArrayPool<byte>.Shared.Return(window);
        }
        else
        {
            for (int i = 0; i < count[axis]; i++)
            {
                FromFile(axis + 1, file, address + (i * fromStrides[axis]), to[(int)(i * toStrides[axis])..]);
            }
        }
    }
}
