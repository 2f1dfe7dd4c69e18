namespace ElaaLab.Hdf5.Structures;

/// <summary>Where the latest format keeps an object's links or attributes once there are more than a few.</summary>
internal sealed class FractalHeap
{
    private readonly Hdf5File file;
    private readonly int width, offsetSize, lengthSize, rootRows;
    private readonly long hugeTree, firstBlockSize, largestBlockSize, root;

    private FractalHeap(Hdf5File file, long address)
    {
        this.file = file;
        ByteReader header = file.ReadUpTo(address, 256).Expect("FRHP"u8).Skip(3);
        if (header.Int(2) != 0)
        {
            throw file.Unsupported("the names in one of its groups are compressed");
        }

        int largestObject = header.Skip(1).Int(4);
        hugeTree = header.Skip(file.LengthSize).Address();
        width = header.Skip((9 * file.LengthSize) + file.AddressSize).Int(2);
        (firstBlockSize, largestBlockSize, offsetSize) = (header.Length(), header.Length(), (header.Int(2) + 7) / 8);
        (root, rootRows) = (header.Skip(2).Address(), header.Int(2));
        header.VerifyChecksum();
        lengthSize = Math.Min((BitOperations.Log2((ulong)largestBlockSize) + 7) / 8, ByteReader.SizeFor(largestObject));
        if (width == 0 || firstBlockSize is <= 0 or > int.MaxValue)
        {
            throw file.Damaged("a heap is invalid");
        }
    }

    /// <summary>
    /// The objects that a tree of names points to. Each of its records has an object's id at <paramref name="idOffset"/>.
    /// </summary>
    public static IEnumerable<ByteReader> Indexed(Hdf5File file, long heapAddress, long tree, int idOffset)
    {
        if (heapAddress == ByteReader.Undefined)
        {
            return [];
        }

        var heap = new FractalHeap(file, heapAddress);
        return NewTree.Records(file, tree).Select(record => heap.Read(record.Skip(idOffset)));
    }

    private ByteReader Read(ByteReader id)
    {
        int first = id.Byte();
        return (first >> 4) switch
        {
            0 => file.Read(Locate(id.Long(offsetSize)), id.Long(lengthSize)),
            1 => ReadHuge(id.Long(Math.Min(id.Remaining, 7))),
            _ => id.Slice((first & 15) + 1),
        };
    }

    private ByteReader ReadHuge(long key) =>
        NewTree.Records(file, hugeTree).Select(record => (Address: record.Address(), Length: record.Length(), Key: record.Length()))
            .Where(record => record.Key == key).Select(record => file.Read(record.Address, record.Length)).FirstOrDefault()
        ?? throw file.Damaged("a large attribute is missing");

    /// <summary>
    /// The heap is a table whose blocks double in size from the third row on; those past the largest size are tables again.
    /// </summary>
    private long Locate(long offset)
    {
        long block = root;
        bool table = rootRows > 0;
        for (int depth = 0; table; depth++)
        {
            int row = offset < width * firstBlockSize ? 0 : BitOperations.Log2((ulong)(offset / (width * firstBlockSize))) + 1;
            long size = firstBlockSize << Math.Max(row - 1, 0), inRow = row == 0 ? offset : offset - (width * size);
            long entry = block + 5 + file.AddressSize + offsetSize + (((row * width) + (inRow / size)) * file.AddressSize);
            block = depth < Hdf5File.MaxDepth ? file.Read(entry, file.AddressSize).Address() : throw file.Damaged("a heap forms a loop");
            (offset, table) = (inRow % size, size > largestBlockSize);
        }

        file.Read(block, 4).Expect("FHDB"u8);
        return block + offset;
    }
}
