using System.Buffers;
using System.Runtime.InteropServices;

namespace ElaaLab.Hdf5;

/// <summary>
/// A dataset, with its axes in the order in which h5py lists them. Reading throws <see cref="InputException"/> if the file is damaged
/// or the values are of another type.
/// </summary>
public sealed class Hdf5Array
{
    /// <summary>The most that is read whole: frequencies, positions, texts and the like.</summary>
    private const int MaxWholeBytes = 1 << 28;

    private readonly Dataspace space;
    private readonly Lazy<ArrayStorage> storage;
    private readonly TypeMember? real, imaginary;

    internal Hdf5Array(Hdf5Object owner, ObjectHeader header)
    {
        (Owner, space) = (owner, Dataspace.Read(header.Required(MessageKind.Dataspace)));
        Type = DataType.Read(header.Required(MessageKind.DataType));
        (real, imaginary) = Type.Parts();
        storage = new(() => ArrayStorage.Of(this, header, space));
    }

    private Hdf5Array(Hdf5Array records, TypeMember member)
    {
        (Owner, space, Type, storage) = (records.Owner, records.space, records.Type, records.storage);
        (real, Path) = (member, Owner.PathOf(member.Name));
    }

    /// <summary>The object that has its attributes.</summary>
    public Hdf5Object Owner { get; }

    /// <summary>Its path from the root.</summary>
    public string Path { get => field ?? Owner.Path; private init; }

    /// <summary>The length of each axis.</summary>
    public long[] Shape => space.Shape;

    /// <summary>The number of values. It is a double because a damaged file can declare more than a long holds.</summary>
    public double Count => space.Count;

    /// <summary>The shape of the blocks that are cheapest to read. Asking for it refuses an array that cannot be read.</summary>
    public long[] Grain => storage.Value.Grain;

    /// <summary>The type as NumPy users know it, such as <c>int16</c> or <c>complex float32</c>.</summary>
    public string TypeName => $"{(IsComplex ? "complex " : "")}{real?.Type ?? Type}";

    /// <summary>Whether it holds integers or real numbers.</summary>
    public bool IsReal => real is not null && imaginary is null;

    /// <summary>Whether it holds pairs of numbers that are named as a real and an imaginary part, in either order.</summary>
    public bool IsComplex => imaginary is not null;

    /// <summary>Whether it holds references to groups or arrays, as MATLAB's cell arrays and the fields of its struct arrays do.</summary>
    public bool HoldsObjects => Type.IsObjectReference;

    /// <summary>For an array of records, each member that is a number, as an array of its own.</summary>
    public IEnumerable<Hdf5Array> Members =>
        from member in real is null && Type.Size <= 256 ? Type.Members : [] where member.Type.IsNumber select new Hdf5Array(this, member);

    internal Hdf5File File => Owner.File;

    internal DataType Type { get; }

    internal ArrayStorage Storage => storage.Value;

    /// <summary>How many virtual datasets it was reached through.</summary>
    internal int Nesting { get; init; }

    internal string ShapeText => $"[{string.Join(", ", Shape)}]";

    /// <summary>Reads a box of real or complex values, with the last axis varying fastest.</summary>
    public void Read(long[] start, long[] count, Span<Complex> values)
    {
        TypeMember first = real ?? throw Error($"must hold numbers, not {Type}.");
        if (Type.Size == 16 && first is { Offset: 0, Type.IsNativeDouble: true } && imaginary is { Type.IsNativeDouble: true })
        {
            ReadStored(start, count, MemoryMarshal.AsBytes(values));
            return;
        }

        int size = Type.Size;
        byte[] stored = ArrayPool<byte>.Shared.Rent(values.Length * size);
        ReadStored(start, count, stored.AsSpan(0, values.Length * size));
        for (int i = 0; i < values.Length; i++)
        {
            ReadOnlySpan<byte> value = stored.AsSpan(i * size);
            values[i] = new(first.Type.Number(value[first.Offset..]), imaginary?.Type.Number(value[imaginary.Offset..]) ?? 0);
        }

        ArrayPool<byte>.Shared.Return(stored);
    }

    /// <summary>For an array of three axes, a function that reads the row at two indices, quickly whatever the chunks are.</summary>
    public Action<int, int, Span<Complex>> Rows() => new RowReader(this).Read;

    /// <summary>Reads one integer, with every digit.</summary>
    public long ReadInteger(params long[] index)
    {
        DataType type = IsReal && real!.Type.Class == TypeClass.Integer ? real.Type : throw Error($"must hold integers, not {Type}.");
        Span<byte> value = stackalloc byte[Type.Size];
        ReadStored(index, [.. index.Select(_ => 1L)], value);
        return type.Integer(value[real.Offset..]);
    }

    /// <summary>Reads all values as they are stored, up to 256 MB.</summary>
    public byte[] ReadBytes()
    {
        ArrayStorage source = storage.Value;
        byte[] values = Count * Type.Size <= MaxWholeBytes
            ? new byte[(long)Count * Type.Size]
            : throw Error($"is too large for its purpose: {ShapeText}.");
        if (values.Length > 0)
        {
            source.Read(new long[Shape.Length], Shape, values);
        }

        return values;
    }

    /// <summary>Reads all values of a real array.</summary>
    public double[] ReadNumbers() =>
        IsReal ? real!.Type.Numbers(ReadBytes(), Type.Size, real.Offset) : throw Error($"must hold real numbers, not {Type}.");

    /// <summary>Reads all values of an array of texts.</summary>
    public string[] ReadTexts() => Type.IsText ? Type.Texts(File, ReadBytes()) : throw Error($"must hold text, not {Type}.");

    /// <summary>
    /// Reads what an array of references leads to, with the last axis varying fastest, and null for an empty reference. The path of
    /// each is the array's and its number from 0, such as <c>/H[3]</c>.
    /// </summary>
    public IEnumerable<Hdf5Object?> ReadObjects() => HoldsObjects
        ? ReadBytes().Chunk(Type.Size).Select((reference, index) =>
            new ByteReader(File, reference).Address() is > 0 and var address ? new Hdf5Object(File, $"{Path}[{index}]", address) : null)
        : throw Error($"must hold references to objects, not {Type}.");

    /// <summary>A refusal that names the file and the array, and goes on with <paramref name="problem"/>.</summary>
    public InputException Error(string problem) => new($"{File.Path}: {Path} {problem}");

    /// <summary>Whether <see cref="Encode"/> can store the numbers of another array.</summary>
    internal bool CanHold(Hdf5Array other) => (IsComplex ? other.IsComplex : IsReal && other.IsReal)
        && new[] { real, imaginary }.All(part => part is null or { Type: { Class: TypeClass.Float, Size: 4 or 8 } });

    internal void Encode(ReadOnlySpan<Complex> values, Span<byte> stored)
    {
        for (int i = 0; i < values.Length; i++)
        {
            real!.Type.Write(values[i].Real, stored[((i * Type.Size) + real.Offset)..]);
            imaginary?.Type.Write(values[i].Imaginary, stored[((i * Type.Size) + imaginary.Offset)..]);
        }
    }

    internal void ReadStored(long[] start, long[] count, Span<byte> values)
    {
        bool fits = start.Length == Shape.Length && count.Length == Shape.Length && values.Length == Boxes.Volume(count) * Type.Size;
        for (int axis = 0; fits && axis < Shape.Length; axis++)
        {
            fits = start[axis] >= 0 && count[axis] >= 0 && count[axis] <= Shape[axis] - start[axis];
        }

        storage.Value.Read(fits ? start : throw new ArgumentException("The box must lie in the array and fill the span."), count, values);
    }
}
