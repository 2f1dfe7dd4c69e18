namespace ElaaLab.Hdf5.Structures;

/// <summary>An attribute. Its value is decoded only when asked for, so one of an exotic type does no harm.</summary>
internal sealed class Hdf5Attribute
{
    private readonly Hdf5File file;
    private readonly Lazy<DataType> type;
    private readonly Lazy<Dataspace> space;
    private readonly Lazy<byte[]> value;

    private Hdf5Attribute(Hdf5File file, ByteReader message)
    {
        this.file = file;
        int version = message.Byte(), flags = message.Byte(), nameSize = message.Int(2);
        int typeSize = message.Int(2), spaceSize = message.Int(2);
        message.Skip(version == 3 ? 1 : 0);
        ByteReader Part(int size) => message.Slice(version == 1 ? (size + 7) & ~7 : size);
        Name = Part(nameSize).Name();
        ByteReader typePart = Part(typeSize), spacePart = Part(spaceSize);
        type = new(
            () => DataType.Read(version > 1 && (flags & 1) != 0 ? ObjectHeader.Shared(file, typePart, MessageKind.DataType) : typePart));
        space = new(() => Dataspace.Read(spacePart));
        value = new(() => message.Bytes((long)Math.Min(space.Value.Count * type.Value.Size, int.MaxValue)).ToArray());
    }

    public string Name { get; }

    public long[] Shape => space.Value.Shape;

    public static Dictionary<string, Hdf5Attribute> Of(Hdf5File file, ObjectHeader header)
    {
        IEnumerable<ByteReader> messages = header.All(MessageKind.Attribute);
        if (header.First(MessageKind.AttributeInfo) is { } info)
        {
            info.Skip((info.Skip(1).Byte() & 1) * 2);
            messages = messages.Concat(FractalHeap.Indexed(file, info.Address(), info.Address(), idOffset: 0));
        }

        return messages.Select(message => new Hdf5Attribute(file, message)).DistinctBy(attribute => attribute.Name)
            .ToDictionary(attribute => attribute.Name);
    }

    /// <summary>The texts, or null if it holds something else.</summary>
    public string[]? Texts() => type.Value.IsText ? type.Value.Texts(file, value.Value) : null;

    /// <summary>The numbers, or null if it holds something else.</summary>
    public double[]? Numbers() => type.Value.IsNumber ? type.Value.Numbers(value.Value, type.Value.Size, 0) : null;

    /// <summary>The addresses in each of its lists of references.</summary>
    public long[][] References() => type.Value is { Class: TypeClass.Sequence, Base.Class: TypeClass.Reference }
        ? [.. value.Value.Chunk(type.Value.Size).Select(id => file.Heap.Read(id, file.AddressSize).Chunk(file.AddressSize)
            .Select(address => file.FirstAddress + new ByteReader(file, address).Address()).ToArray())]
        : [];
}
