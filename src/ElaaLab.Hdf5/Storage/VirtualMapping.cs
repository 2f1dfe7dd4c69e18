using System.Buffers;

namespace ElaaLab.Hdf5.Storage;

/// <summary>One part of a virtual dataset. The selected values of a source fill the selected places, in the order of storage.</summary>
internal sealed class VirtualMapping
{
    private readonly Hdf5Array array, source;
    private readonly Selection places, selected;

    /// <summary>For each axis of the places, the axis of the source that runs along it, or -1. Null if the shapes differ.</summary>
    private readonly int[]? axes;
    private readonly bool sameType;

    public VirtualMapping(Hdf5Array array, Selection places, Hdf5Array source, Selection selected)
    {
        (this.array, this.places, this.source, this.selected) = (array, places, source, selected);
        string from = $"{source.Path} in {source.File.Path}";
        if (!places.LiesIn(array.Shape) || !selected.LiesIn(source.Shape) || places.Count != selected.Count)
        {
            throw array.Error($"takes values from {from}, whose shape {source.ShapeText} does not suit it. Check that the file is whole.");
        }

        sameType = array.Type.IsSameAs(source.Type) && array.Type.Class is not (TypeClass.Sequence or TypeClass.Reference);
        if (!sameType && !array.CanHold(source))
        {
            throw array.File.Unsupported($"{array.Path} is a virtual dataset of {array.TypeName} with {source.TypeName} from {from}");
        }

        int[] own = LongAxes(places), others = LongAxes(selected);
        axes = own.Select(axis => places.Shape[axis]).SequenceEqual(others.Select(axis => selected.Shape[axis]))
            ? [.. places.Shape.Select((_, axis) => Array.IndexOf(own, axis) is >= 0 and var k ? others[k] : -1)]
            : null;
        long[] grain = source.Grain;
        Grain = [.. places.Shape.Select((length, axis) => axes?[axis] is >= 0 and int along ? Math.Min(grain[along], length) : 1)];
    }

    /// <summary>The shape of the source's chunks along the axes of the virtual dataset.</summary>
    public long[] Grain { get; }

    /// <summary>Writes what it has of a box of the virtual dataset, and leaves the rest.</summary>
    public void Read(long[] start, long[] count, Span<byte> values)
    {
        if (places.Within(start, count) is not var (first, part))
        {
            return;
        }

        int size = array.Type.Size, length = (int)Boxes.Volume(part) * size;
        byte[] packed = ArrayPool<byte>.Shared.Rent(length);
        int filled = 0;
        foreach (var (corner, box) in axes is null ? SourceRows(first, part) : [(AlongSource(first, 0), AlongSource(part, 1))])
        {
            int bytes = (int)Boxes.Volume(box) * size;
            ReadSelected(corner, box, packed.AsSpan(filled, bytes));
            filled += bytes;
        }

        foreach (var (inArray, inPart, piece) in places.Pieces(first, part))
        {
            new BoxCopy(size, piece, (part, inPart), (count, Boxes.Minus(inArray, start))).FromMemory(packed, values);
        }

        ArrayPool<byte>.Shared.Return(packed);
    }

    private static int[] LongAxes(Selection selection) =>
        [.. Enumerable.Range(0, selection.Shape.Length).Where(axis => selection.Shape[axis] > 1)];

    private long[] AlongSource(long[] numbers, long otherwise) =>
        [.. selected.Shape.Select((_, axis) => Array.IndexOf(axes!, axis) is >= 0 and var own ? numbers[own] : otherwise)];

    /// <summary>Where the shapes differ, each row of a box of places is one or more parts of rows of the selected values.</summary>
    private IEnumerable<(long[] Start, long[] Count)> SourceRows(long[] start, long[] count)
    {
        long[] shape = selected.Shape, strides = Boxes.Strides(shape), placeStrides = Boxes.Strides(places.Shape);
        foreach (var (row, _) in Boxes.Cut(start, count, [.. count[..^1].Select(_ => 1L), places.Shape[^1]]))
        {
            for (long at = Boxes.Offset(row, placeStrides), end = at + count[^1], length; at < end; at += length)
            {
                long[] corner = [.. strides.Select((stride, axis) => at / stride % shape[axis])];
                length = Math.Min(end - at, shape[^1] - corner[^1]);
                yield return (corner, [.. shape[..^1].Select(_ => 1L), length]);
            }
        }
    }

    private void ReadSelected(long[] start, long[] count, Span<byte> values)
    {
        int size = array.Type.Size;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(values.Length);
        foreach (var (inSource, inBox, piece) in selected.Pieces(start, count))
        {
            Span<byte> stored = buffer.AsSpan(0, (int)Boxes.Volume(piece) * size);
            if (sameType)
            {
                source.ReadStored(inSource, piece, stored);
            }
            else
            {
                var numbers = new Complex[stored.Length / size];
                source.Read(inSource, piece, numbers);
                array.Encode(numbers, stored);
            }

            new BoxCopy(size, piece, (piece, new long[piece.Length]), (count, inBox)).FromMemory(stored, values);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }
}
