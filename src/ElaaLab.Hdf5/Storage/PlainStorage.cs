namespace ElaaLab.Hdf5.Storage;

/// <summary>An array that lies in one piece, in the file or in its own header.</summary>
internal sealed class PlainStorage : IStorage
{
    private readonly Hdf5Array array;
    private readonly long address = ByteReader.Undefined;
    private readonly byte[]? compact;
    private readonly byte[] fill = [];

    public PlainStorage(Hdf5Array array, byte[] compact) => (this.array, this.compact) = (array, compact);

    public PlainStorage(Hdf5Array array, long address, long size, byte[] fill)
    {
        (this.array, this.address, this.fill) = (array, address, fill);
        if (address == ByteReader.Undefined)
        {
            return;
        }

        array.File.CheckRange(address, size);
        if (size != array.Count * array.Type.Size)
        {
            throw array.File.Damaged($"the size of {array.Path} does not suit its shape");
        }
    }

    public long[] Grain => [.. array.Shape.Select(_ => 1L)];

    public void Read(long[] start, long[] count, Span<byte> values)
    {
        var copy = new BoxCopy(array.Type.Size, count, (array.Shape, start), (count, new long[count.Length]));
        if (compact is not null)
        {
            copy.FromMemory(compact, values);
        }
        else if (address != ByteReader.Undefined)
        {
            copy.FromFile(array.File.Read, address, values);
        }
        else
        {
            BoxCopy.Fill(values, fill);
        }
    }
}
