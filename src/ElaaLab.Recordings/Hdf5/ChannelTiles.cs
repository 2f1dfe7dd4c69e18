using System.Numerics;

namespace ElaaLab.Recordings.Hdf5;

/// <summary>What each axis of an array is. Where several count snapshots or elements, the last varies fastest.</summary>
/// <param name="Snapshot">The axes that count snapshots, if any.</param>
/// <param name="Element">The axes that count elements, if any.</param>
/// <param name="Frequency">The axis of frequency, or -1 if there is one frequency and no axis for it.</param>
/// <param name="Slice">For each axis, the index that is taken if it is none of these; otherwise 0.</param>
internal sealed record AxisMap(int[] Snapshot, int[] Element, int Frequency, long[] Slice);

/// <summary>Reads a box of complex values, with the last axis varying fastest.</summary>
internal delegate void BoxSource(long[] start, long[] count, Span<Complex> values);

/// <summary>Takes consecutive samples of a channel, starting at a place in the order [snapshot, element, frequency].</summary>
internal delegate void SampleSink(long first, ReadOnlySpan<Complex> samples);

/// <summary>
/// Turns an array with any order of axes into a channel, a tile at a time. A tile is made of whole chunks, and is long both along
/// the source's last axes and along the channel's. So each value is read once, in long runs, and the time is linear in the size.
/// </summary>
internal sealed class ChannelTiles
{
    private const int TileSamples = 1 << 19;

    private readonly AxisMap map;
    private readonly long[] count, tile;

    /// <summary>The axes in use, in the channel's order, and the distance between neighbours along each in the channel.</summary>
    private readonly int[] order;
    private readonly long[] strides;

    public ChannelTiles(long[] shape, long[] grain, AxisMap map)
    {
        this.map = map;
        order = [.. map.Snapshot, .. map.Element, .. map.Frequency < 0 ? [] : new[] { map.Frequency }];
        count = [.. shape.Select((length, axis) => order.Contains(axis) ? length : 1)];
        tile = [.. grain.Zip(count, Math.Min)];
        strides = new long[shape.Length];
        foreach (var (axis, stride) in order.Zip(Box.Strides([.. order.Select(axis => shape[axis])])))
        {
            strides[axis] = stride;
        }

        // A huge chunk is cut up instead; the cache holds it meanwhile.
        for (int axis = 0; Box.Volume(tile) > 4 * TileSamples; axis += tile[axis] == 1 ? 1 : 0)
        {
            tile[axis] = (tile[axis] + 1) / 2;
        }

        // Both sides get a turn in each round, so neither | may be ||.
        while (Grow(order.Reverse()) | Grow(order.OrderDescending()))
        {
        }
    }

    public void Copy(BoxSource source, SampleSink sink, CancellationToken cancellation)
    {
        Complex[] read = new Complex[Box.Volume(tile)], turned = order.SequenceEqual(order.Order()) ? read : new Complex[read.Length];
        foreach (var (start, part) in Box.Cut(map.Slice, count, tile))
        {
            cancellation.ThrowIfCancellationRequested();
            int length = (int)Box.Volume(part);
            source(start, part, read.AsSpan(0, length));
            long[] lengths = [.. order.Select(axis => part[axis])], inTile = Box.Strides(part);
            if (turned != read)
            {
                Gather(read, lengths, [.. order.Select(axis => inTile[axis])], turned.AsSpan(0, length));
            }

            Scatter(turned.AsSpan(0, length), lengths, [.. order.Select(axis => strides[axis])], Box.Offset(start, strides), sink);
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

    /// <summary>Hands on consecutive values in the longest runs that are consecutive in the channel too.</summary>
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
        if (axis < 0 || Box.Volume(tile) > TileSamples / 2)
        {
            return false;
        }

        tile[axis] = Math.Min(2 * tile[axis], count[axis]);
        return true;
    }
}
