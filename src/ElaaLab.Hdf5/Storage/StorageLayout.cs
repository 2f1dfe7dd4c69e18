namespace ElaaLab.Hdf5.Storage;

/// <summary>Reads the messages that say how an array is stored.</summary>
internal static class StorageLayout
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2;

    public static IStorage Read(Hdf5Array array, ObjectHeader header, Dataspace space)
    {
        if (header.Has(MessageKind.ExternalFiles))
        {
            throw array.File.Unsupported($"{array.Path} keeps its values in other files");
        }

        ByteReader message = header.Required(MessageKind.Layout);
        int version = message.Byte();
        return (version, message.Byte()) switch
        {
            ( < 3 or > 5, _) => throw array.File.Unsupported($"{array.Path} has a layout of version {version}"),
            (_, Compact) => new PlainStorage(array, message.Slice(message.Int(2)).Bytes((long)array.Count * array.Type.Size).ToArray()),
            (_, Contiguous) => new PlainStorage(array, message.Address(), message.Length(), FillValue(array, header)),
            (_, Chunked) =>
                new ChunkedStorage(array, ChunkIndex.Read(array, space, message, version), new(array, header), FillValue(array, header)),
            _ => throw array.File.Unsupported($"{array.Path} is a virtual dataset"),
        };
    }

    /// <summary>The value of what was never written; empty for zero.</summary>
    private static byte[] FillValue(Hdf5Array array, ObjectHeader header)
    {
        ByteReader? value = header.First(MessageKind.FillValue) is { } message
            ? (message.Byte() < 3 ? message.Skip(2).Byte() != 0 : (message.Byte() & 0x20) != 0) ? message : null
            : header.First(MessageKind.OldFillValue);
        return value is not null && value.Long(4) == array.Type.Size ? value.Bytes(array.Type.Size).ToArray() : [];
    }
}
