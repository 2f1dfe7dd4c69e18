namespace ElaaLab.Hdf5.Structures;

/// <summary>An array's shape, and the shape to which it may grow, with <see cref="ByteReader.Undefined"/> for no limit.</summary>
internal sealed record Dataspace(long[] Shape, long[] MaxShape)
{
    public const int MaxRank = 32;

    public double Count => Shape.Aggregate(1.0, (count, length) => length == 0 || count == 0 ? 0 : count * length);

    public static Dataspace Read(ByteReader message)
    {
        int version = message.Byte(), rank = message.Byte(), flags = message.Byte();
        if (message.Bytes(version == 1 ? 5 : 1)[0] == 2 && version > 1)
        {
            return new([0], [0]);
        }

        long[] Lengths() => [.. Enumerable.Range(0, rank).Select(_ => message.Length())];
        long[] shape = Lengths(), most = (flags & 1) != 0 ? Lengths() : shape;
        bool possible = shape.Zip(most).All(axis => axis.First >= 0 && (axis.Second == ByteReader.Undefined || axis.Second >= axis.First));
        return rank <= MaxRank && possible
            ? new(shape, most)
            : throw message.File.Damaged("an array declares an impossible shape");
    }
}
