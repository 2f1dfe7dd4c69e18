namespace ElaaLab.Hdf5.Structures;

/// <summary>Where values of varying length, such as texts, are kept.</summary>
internal sealed class GlobalHeap(Hdf5File file)
{
    private readonly Dictionary<int, ByteReader> objects = [];
    private long collection = ByteReader.Undefined;

    /// <summary>The bytes that an id points to, which are items of <paramref name="itemSize"/> each.</summary>
    public byte[] Read(byte[] id, int itemSize)
    {
        var pointer = new ByteReader(file, id);
        long count = pointer.Long(4), address = pointer.Address();
        return count == 0 || address == 0 ? [] : Object(address, pointer.Int(4)).Bytes(count * itemSize).ToArray();
    }

    /// <summary>An object of the collection at an address.</summary>
    public ByteReader Object(long address, int index)
    {
        lock (objects)
        {
            if (address != collection)
            {
                Load(address);
            }

            return objects.GetValueOrDefault(index)?.Restarted() ?? throw file.Damaged("a text or a list is missing");
        }
    }

    private void Load(long address)
    {
        collection = ByteReader.Undefined;
        objects.Clear();
        ByteReader block = file.Read(address, file.ReadUpTo(address, 16).Expect("GCOL"u8).Skip(4).Length()).Skip(16);
        while (block.Remaining >= 16 && block.Int(2) is var index and > 0)
        {
            long size = block.Skip(6).Slice(8).Length();
            objects[index] = block.Slice(size);
            block.Skip(Math.Min(-size & 7, block.Remaining));
        }

        collection = address;
    }
}
