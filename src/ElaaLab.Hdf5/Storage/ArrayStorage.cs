namespace ElaaLab.Hdf5.Storage;

/// <summary>Where an array's values are.</summary>
/// <param name="Grain">The shape of the blocks that are cheapest to read.</param>
/// <param name="Read">Reads a box of values, given its start and count. What was never written is the array's fill value.</param>
internal sealed record ArrayStorage(long[] Grain, Action<long[], long[], Span<byte>> Read)
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2, Virtual = 3;

    /// <summary>A compressed chunk must be held in memory twice.</summary>
    private const int MaxFilteredBytes = 1 << 28;

    /// <summary>Deflate shrinks data by 1032 at most, so an array that outgrows its files by more than this was never written.</summary>
    private const int MaxExpansion = 1100, AlwaysPlausibleBytes = 1 << 25;

    /// <summary>The parts of a virtual dataset, with those of its sources.</summary>
    public int Mappings { get; init; }

    /// <summary>Reads the messages that say how an array is stored.</summary>
    public static ArrayStorage Of(Hdf5Array array, ObjectHeader header, Dataspace space)
    {
        if (header.Has(MessageKind.ExternalFiles))
        {
            throw array.File.Unsupported($"{array.Path} keeps its values in other files");
        }

        ByteReader message = header.Required(MessageKind.Layout);
        int version = message.Byte(), kind = message.Byte();

        // The files that hold a virtual dataset's values are known only once it is opened.
        ArrayStorage? joined = kind == Virtual && version > 3 ? VirtualDataset.Storage(array, message, FillValue(array, header)) : null;
        if (array.Count * array.Type.Size > Math.Max(AlwaysPlausibleBytes, (double)MaxExpansion * array.File.Linked.Length))
        {
            throw array.Error($"declares {array.ShapeText} values, far more than the file holds. Check that it was written to the end.");
        }

        return (version, kind) switch
        {
            ( < 3 or > 5, _) => throw array.File.Unsupported($"{array.Path} has a layout of version {version}"),
            (_, Compact) => InHeader(array, message.Slice(message.Int(2)).Bytes((long)array.Count * array.Type.Size).ToArray()),
            (_, Contiguous) => InOnePiece(array, message.Address(), message.Length(), FillValue(array, header)),
            (_, Chunked) => InChunks(array, ChunkIndex.Read(array, space, message, version), new(array, header), FillValue(array, header)),
            _ => joined ?? throw array.File.Unsupported($"{array.Path} has a layout of kind {kind}"),
        };
    }

    public static long[] Ones(Hdf5Array array) => [.. array.Shape.Select(_ => 1L)];

    private static ArrayStorage InHeader(Hdf5Array array, byte[] stored) => new(Ones(array), (start, count, values) =>
        new BoxCopy(array.Type.Size, count, (array.Shape, start), (count, new long[count.Length])).FromMemory(stored, values));

    private static ArrayStorage InOnePiece(Hdf5Array array, long address, long size, byte[] fill)
    {
        if (address == ByteReader.Undefined)
        {
            return new(Ones(array), (_, _, values) => BoxCopy.Fill(values, fill));
        }

        array.File.CheckRange(address, size);
        return size == array.Count * array.Type.Size
            ? new(Ones(array), (start, count, values) =>
                Boxes.Read(array.File.Read, address, array.Shape, array.Type.Size, start, count, values))
            : throw array.File.Damaged($"the size of {array.Path} does not suit its shape");
    }

    private static ArrayStorage InChunks(Hdf5Array array, ChunkIndex index, FilterPipeline filters, byte[] fill) => new(
        filters.IsEmpty && index.ChunkBytes > 1 << 20 ? Ones(array)
        : index.ChunkBytes <= MaxFilteredBytes ? index.ChunkShape
        : throw array.Error($"has compressed chunks above the limit of {MaxFilteredBytes >> 20} MiB. Make them smaller with h5repack."),
        new ChunkReader(array, index, filters, fill).Read);

    /// <summary>The value of what was never written; empty for zero.</summary>
    private static byte[] FillValue(Hdf5Array array, ObjectHeader header)
    {
        ByteReader? value = header.First(MessageKind.FillValue) is { } message
            ? (message.Byte() < 3 ? message.Skip(2).Byte() != 0 : (message.Byte() & 0x20) != 0) ? message : null
            : header.First(MessageKind.OldFillValue);
        return value is not null && value.Long(4) == array.Type.Size ? value.Bytes(array.Type.Size).ToArray() : [];
    }
}
