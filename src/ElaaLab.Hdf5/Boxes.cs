namespace ElaaLab.Hdf5;

/// <summary>Reads a box of values, with the last axis varying fastest.</summary>
public delegate void BoxSource(long[] start, long[] count, Span<Complex> values);

/// <summary>Takes values that are consecutive in an array, and the place in it of the first.</summary>
public delegate void SampleSink(long first, ReadOnlySpan<Complex> samples);

/// <summary>
/// Works on arrays whose last axis varies fastest, a box at a time. A box has a start and a count of values along each axis.
/// </summary>
public static class Boxes
{
    /// <summary>The number of values in a shape.</summary>
    public static long Volume(long[] shape) => shape.Aggregate(1L, (volume, length) => volume * length);

    /// <summary>How far apart neighbours are along each axis, for values of the given size.</summary>
    internal static long[] Strides(long[] shape, long size = 1)
    {
        long[] strides = new long[shape.Length];
        for (int axis = shape.Length - 1; axis >= 0; size *= shape[axis--])
        {
            strides[axis] = size;
        }

        return strides;
    }

    internal static long Offset(long[] index, long[] strides)
    {
        long offset = 0;
        for (int axis = 0; axis < index.Length; axis++)
        {
            offset += index[axis] * strides[axis];
        }

        return offset;
    }

    internal static long[] Minus(long[] index, long[] corner) => [.. index.Select((at, axis) => at - corner[axis])];

    /// <summary>Cuts a box along the lines of a grid of tiles that starts at the array's corner.</summary>
    internal static IEnumerable<(long[] Start, long[] Count)> Cut(long[] start, long[] count, long[] tile)
    {
        long[] corner = [.. start];
        for (int axis = count.Contains(0) ? -1 : 0; axis >= 0;)
        {
            long[] part = new long[corner.Length];
            for (int a = 0; a < part.Length; a++)
            {
                part[a] = Math.Min(tile[a] - (corner[a] % tile[a]), start[a] + count[a] - corner[a]);
            }

            yield return ([.. corner], part);
            for (axis = corner.Length - 1; axis >= 0 && (corner[axis] += part[axis]) == start[axis] + count[axis]; axis--)
            {
                corner[axis] = start[axis];
            }
        }
    }

    /// <summary>Cuts a whole array into consecutive pieces of at most <paramref name="most"/> values, or of one whole row.</summary>
    public static IEnumerable<(long[] Start, long[] Count)> Slabs(long[] shape, long most, bool wholeRows = true)
    {
        long[] strides = Strides(shape);
        long[] tile = [.. strides.Select(stride => Math.Max(1, most / Math.Max(1, stride)))];
        if (wholeRows)
        {
            tile[^1] = shape[^1];
        }

        return Cut(new long[shape.Length], shape, tile);
    }

    /// <summary>Reads a box of values of <paramref name="size"/> bytes from an array that starts at an address in a file.</summary>
    public static void Read(
        Action<long, Span<byte>> file, long address, long[] shape, int size, long[] start, long[] count, Span<byte> values) =>
        new BoxCopy(size, count, (shape, start), (count, new long[count.Length])).FromFile(file, address, values);

    /// <summary>Hands over a whole array with its axes in another order, in little memory and in linear time.</summary>
    /// <param name="source">Reads the array.</param>
    /// <param name="shape">The length of each of its axes.</param>
    /// <param name="grain">The shape of the blocks that are cheapest to read.</param>
    /// <param name="order">The axes to keep, from the slowest to the fastest.</param>
    /// <param name="slice">For each axis, the index that is taken if it is not kept; otherwise 0.</param>
    /// <param name="sink">Takes each value once, in any order.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Transpose(
        BoxSource source, long[] shape, long[] grain, int[] order, long[] slice, SampleSink sink,
        CancellationToken cancellation = default) => new Transposition(shape, grain, order).Copy(source, slice, sink, cancellation);
}
