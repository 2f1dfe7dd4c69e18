namespace ElaaLab.Hdf5.Storage;

/// <summary>
/// Where a chunk is, how long it is there, and a bit for each filter that was not applied to it. Size 0 means never written.
/// </summary>
internal readonly record struct Chunk(long Address, uint Size, uint SkippedFilters);

/// <summary>The place of every chunk of an array, read from whichever of the six kinds of index it has.</summary>
internal sealed class ChunkIndex
{
    private const int MaxChunks = 1 << 23;
    private const int RawEdgesFlag = 1, FilteredSingleFlag = 2;

    private readonly Hdf5File file;
    private readonly Dataspace space;
    private readonly long[] grid, strides;
    private readonly Chunk[] chunks;
    private readonly int flags;

    private ChunkIndex(Hdf5Array array, Dataspace space, long[] lengths, int flags)
    {
        (file, this.space, this.flags) = (array.File, space, flags);
        if (lengths.Length != space.Shape.Length + 1 || lengths.Min() < 1 || lengths[^1] != array.Type.Size
            || new Dataspace(lengths, lengths).Count > uint.MaxValue)
        {
            throw file.Damaged($"the chunks of {array.Path} do not suit it");
        }

        (ChunkShape, ChunkBytes) = (lengths[..^1], Boxes.Volume(lengths));
        grid = Grid(space.Shape);
        strides = Boxes.Strides(grid);
        chunks = Boxes.Volume(grid) <= MaxChunks
            ? new Chunk[Boxes.Volume(grid)]
            : throw array.Error($"has more than the limit of {MaxChunks} chunks. Make them larger with h5repack.");
    }

    public long[] ChunkShape { get; }

    public long ChunkBytes { get; }

    /// <summary>Reads the rest of a layout message, and the index that it leads to.</summary>
    public static ChunkIndex Read(Hdf5Array array, Dataspace space, ByteReader layout, int version)
    {
        int flags = version == 3 ? 0 : layout.Byte(), rank = layout.Byte();
        long oldTree = version == 3 ? layout.Address() : ByteReader.Undefined;
        int width = version == 3 ? 4 : layout.Byte();
        var index = new ChunkIndex(array, space, [.. Enumerable.Range(0, rank).Select(_ => layout.Long(width))], flags);
        foreach (var (place, chunk) in version == 3 ? index.FromOldTree(oldTree) : index.FromLatest(layout))
        {
            // An array that has shrunk can still list chunks outside itself.
            if (chunk.Address != ByteReader.Undefined && place.Zip(index.grid).All(axis => axis.First >= 0 && axis.First < axis.Second))
            {
                array.File.CheckRange(chunk.Address, chunk.Size);
                index.chunks[Boxes.Offset(place, index.strides)] = chunk;
            }
        }

        return index;
    }

    /// <summary>The chunk that holds the value at an index.</summary>
    public Chunk At(long[] index) => chunks[Boxes.Offset([.. index.Select((at, axis) => at / ChunkShape[axis])], strides)];

    /// <summary>A writer may leave the chunks that overhang the array's edge unfiltered.</summary>
    public bool IsUnfilteredEdge(long[] index) =>
        (flags & RawEdgesFlag) != 0 && index.Where((at, axis) => at - (at % ChunkShape[axis]) + ChunkShape[axis] > space.Shape[axis]).Any();

    private long[] Grid(long[] shape) => [.. shape.Select((length, axis) => length <= 0 ? length : ((length - 1) / ChunkShape[axis]) + 1)];

    private IEnumerable<(long[] Place, Chunk Chunk)> FromOldTree(long root) =>
        from leaf in root == ByteReader.Undefined ? [] : OldTree.Leaves(file, root, 16 + (8 * grid.Length))
        let chunk = new Chunk(leaf.Address, (uint)leaf.Key.Long(4), (uint)leaf.Key.Long(4))
        select (ChunkShape.Select(length => leaf.Key.Long(8) / length).ToArray(), chunk);

    private IEnumerable<(long[] Place, Chunk Chunk)> FromLatest(ByteReader layout)
    {
        int kind = layout.Byte();
        var (size, skipped) = kind == 1 && (flags & FilteredSingleFlag) != 0 ? (layout.Length(), layout.Long(4)) : (ChunkBytes, 0);
        long address = layout.Skip(kind switch { 3 => 1, 4 => 5, 5 => 6, _ => 0 }).Address();
        return address == ByteReader.Undefined ? [] : kind switch
        {
            1 => [(new long[grid.Length], new Chunk(address, (uint)size, (uint)skipped))],
            2 => FromRun(address),
            3 => Numbered(ChunkArrays.Fixed(file, address)),
            4 => Numbered(ChunkArrays.Extensible(file, address)),
            5 => NewTree.Records(file, address).Select(FromRecord),
            _ => throw file.Unsupported($"an array has a chunk index of kind {kind}"),
        };
    }

    /// <summary>Chunks that were all allocated at once follow each other with no index.</summary>
    private IEnumerable<(long[] Place, Chunk Chunk)> FromRun(long address)
    {
        long[] numbering = Boxes.Strides(Grid(space.MaxShape));
        return from cell in Boxes.Cut(new long[grid.Length], grid, [.. grid.Select(_ => 1L)])
               select (cell.Start, new Chunk(address + (Boxes.Offset(cell.Start, numbering) * ChunkBytes), (uint)ChunkBytes, 0));
    }

    private (long[] Place, Chunk Chunk) FromRecord(ByteReader record)
    {
        Chunk chunk = ReadEntry(record.Slice(record.Remaining - (8 * grid.Length)));
        return ([.. grid.Select(_ => record.Long(8))], chunk);
    }

    /// <summary>
    /// Chunks are numbered over the largest shape that the array may take, with the axis that has no limit varying slowest.
    /// </summary>
    private IEnumerable<(long[] Place, Chunk Chunk)> Numbered(IEnumerable<(long Number, ByteReader Entry)> entries)
    {
        long[] most = Grid(space.MaxShape);
        int[] fastestFirst = [.. Enumerable.Range(0, most.Length).Reverse().OrderBy(axis => most[axis] == ByteReader.Undefined)];
        foreach (var (number, entry) in entries)
        {
            long[] place = new long[most.Length];
            long rest = number;
            foreach (int axis in fastestFirst)
            {
                (rest, place[axis]) = most[axis] > 0 ? Math.DivRem(rest, most[axis]) : (0, rest);
            }

            yield return (place, ReadEntry(entry));
        }
    }

    private Chunk ReadEntry(ByteReader entry) => entry.Remaining == file.AddressSize
        ? new(entry.Address(), (uint)ChunkBytes, 0)
        : new(entry.Address(), (uint)entry.Long(entry.Remaining - 4), (uint)entry.Long(4));
}
