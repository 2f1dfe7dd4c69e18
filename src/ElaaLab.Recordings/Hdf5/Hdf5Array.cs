namespace ElaaLab.Recordings.Hdf5;

/// <summary>A dataset. Its axes are in the order in which h5py lists them.</summary>
internal sealed class Hdf5Array
{
    /// <summary>The most that is read whole: frequencies, positions, texts and the like.</summary>
    private const int MaxWholeBytes = 1 << 28;

    /// <summary>Deflate shrinks data by 1032 at most, so an array that outgrows its file by more than this was never written.</summary>
    private const int MaxExpansion = 1100, AlwaysPlausibleBytes = 1 << 25;

    private readonly Dataspace space;
    private readonly Lazy<IStorage> storage;

    public Hdf5Array(Hdf5Object owner, ObjectHeader header)
    {
        Owner = owner;
        space = Dataspace.Read(header.Required(MessageKind.Dataspace));
        Type = DataType.Read(header.Required(MessageKind.DataType));
        storage = new(() => Count * Type.Size <= Math.Max(AlwaysPlausibleBytes, (double)MaxExpansion * File.Length)
            ? StorageLayout.Read(this, header, space)
            : throw Error($"declares {ShapeText} values, far more than the file holds. Check that it was written to the end."));
    }

    public Hdf5Object Owner { get; }

    public Hdf5File File => Owner.File;

    public string Path => Owner.Path;

    public DataType Type { get; }

    public long[] Shape => space.Shape;

    /// <summary>The number of values. It is a double because a damaged file can declare more than a long holds.</summary>
    public double Count => space.Count;

    public string ShapeText => $"[{string.Join(", ", Shape)}]";

    /// <summary>The shape of the blocks that are cheapest to read. Asking for it refuses an array that cannot be read.</summary>
    public long[] Grain => storage.Value.Grain;

    /// <summary>Reads a box of values as they are stored, with the last axis varying fastest.</summary>
    public void Read(long[] start, long[] count, Span<byte> values) => storage.Value.Read(start, count, values);

    public byte[] ReadBytes()
    {
        IStorage source = storage.Value;
        byte[] values = Count * Type.Size <= MaxWholeBytes
            ? new byte[(long)Count * Type.Size]
            : throw Error($"is too large for its purpose: {ShapeText}.");
        if (values.Length > 0)
        {
            source.Read(new long[Shape.Length], Shape, values);
        }

        return values;
    }

    public double[] ReadNumbers() => Type.IsNumber ? Type.Numbers(ReadBytes()) : throw Error($"must hold real numbers, not {Type}.");

    public string[] ReadTexts() => Type.IsText ? Type.Texts(File, ReadBytes()) : throw Error($"must hold text, not {Type}.");

    /// <summary>A refusal that names the file and the array, and goes on with <paramref name="problem"/>.</summary>
    public InputException Error(string problem) => new($"{File.Path}: {Path} {problem}");
}
