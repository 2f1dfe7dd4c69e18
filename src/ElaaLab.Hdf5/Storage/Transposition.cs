namespace ElaaLab.Hdf5.Storage;

/// <summary>
/// Reorders the axes of an array, a tile at a time. A tile is made of whole chunks, and is long both along the source's last axes
/// and along the result's. So each value is read once, in long runs, and the time is linear in the size.
/// </summary>
internal sealed class Transposition
{
    private const int TileSamples = 1 << 19;

    private readonly long[] count, tile;

    /// <summary>The axes in use, in the result's order, and the distance between neighbours along each in the result.</summary>
    private readonly int[] order;
    private readonly long[] strides;

    public Transposition(long[] shape, long[] grain, int[] order)
    {
        this.order = order;
        count = [.. shape.Select((length, axis) => order.Contains(axis) ? length : 1)];
        tile = [.. grain.Zip(count, Math.Min)];
        strides = new long[shape.Length];
        foreach (var (axis, stride) in order.Zip(Boxes.Strides([.. order.Select(axis => shape[axis])])))
        {
            strides[axis] = stride;
        }

        // A huge chunk is cut up instead; the cache holds it meanwhile.
        for (int axis = 0; Boxes.Volume(tile) > 4 * TileSamples; axis += tile[axis] == 1 ? 1 : 0)
        {
            tile[axis] = (tile[axis] + 1) / 2;
        }

        // Both sides get a turn in each round, so neither | may be ||.
        while (Grow(order.Reverse()) | Grow(order.OrderDescending()))
        {
        }
    }

    public void Copy(BoxSource source, long[] slice, SampleSink sink, CancellationToken cancellation)
    {
        Complex[] read = new Complex[Boxes.Volume(tile)], turned = order.SequenceEqual(order.Order()) ? read : new Complex[read.Length];
        foreach (var (start, part) in Boxes.Cut(slice, count, tile))
        {
            cancellation.ThrowIfCancellationRequested();
            int length = (int)Boxes.Volume(part);
            source(start, part, read.AsSpan(0, length));
            long[] lengths = [.. order.Select(axis => part[axis])], inTile = Boxes.Strides(part);
            if (turned != read)
            {
                Gather(read, lengths, [.. order.Select(axis => inTile[axis])], turned.AsSpan(0, length));
            }

            Scatter(turned.AsSpan(0, length), lengths, [.. order.Select(axis => strides[axis])], Boxes.Offset(start, strides), sink);
        }
    }

    /// <summary>Copies values that lie <paramref name="steps"/> apart along each axis into consecutive places.</summary>
    private static void Gather(ReadOnlySpan<Complex> from, ReadOnlySpan<long> lengths, ReadOnlySpan<long> steps, Span<Complex> to)
    {
        for (int i = 0, size = to.Length / (int)lengths[0], step = (int)steps[0]; i < lengths[0]; i++)
        {
            if (size == 1)
            {
                to[i] = from[i * step];
            }
            else
            {
                Gather(from[(i * step)..], lengths[1..], steps[1..], to.Slice(i * size, size));
            }
        }
    }

    /// <summary>Hands on consecutive values in the longest runs that are consecutive in the result too.</summary>
    private static void Scatter(
        ReadOnlySpan<Complex> from, ReadOnlySpan<long> lengths, ReadOnlySpan<long> steps, long first, SampleSink sink)
    {
        if (lengths.IsEmpty || from.Length == lengths[0] * steps[0])
        {
            sink(first, from);
            return;
        }

        for (int i = 0, size = from.Length / (int)lengths[0]; i < lengths[0]; i++)
        {
            Scatter(from.Slice(i * size, size), lengths[1..], steps[1..], first + (i * steps[0]), sink);
        }
    }

    /// <summary>Doubles the tile along the first of these axes that it does not yet span, if there is room.</summary>
    private bool Grow(IEnumerable<int> axes)
    {
        int axis = axes.FirstOrDefault(axis => tile[axis] < count[axis], -1);
        if (axis < 0 || Boxes.Volume(tile) > TileSamples / 2)
        {
            return false;
        }

        tile[axis] = Math.Min(2 * tile[axis], count[axis]);
        return true;
    }
}
