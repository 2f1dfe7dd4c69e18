namespace ElaaLab.Hdf5.Structures;

/// <summary>The version 2 B-tree, which indexes large groups, many attributes, and chunks where several axes can grow.</summary>
internal static class NewTree
{
    /// <summary>A node's signature, version, type and checksum.</summary>
    private const int Overhead = 10;

    /// <summary>Every record, in no particular order.</summary>
    public static IEnumerable<ByteReader> Records(Hdf5File file, long address)
    {
        ByteReader header = file.ReadUpTo(address, 64).Expect("BTHD"u8).Skip(2);
        int nodeSize = header.Int(4), recordSize = header.Int(2), depth = header.Int(2);
        var nodes = new Queue<(long Address, int Count, int Depth)>([(header.Skip(2).Address(), header.Int(2), depth)]);
        header.Skip(file.LengthSize).VerifyChecksum();
        var (countSize, totalSizes) = recordSize > 0 && depth < 32
            ? PointerSizes(file, nodeSize, recordSize, depth)
            : throw file.Damaged("an index is invalid");
        var seen = new HashSet<long>();
        while (nodes.TryDequeue(out var next) && next.Address != ByteReader.Undefined)
        {
            ByteReader node = seen.Add(next.Address)
                ? file.ReadUpTo(next.Address, Math.Max(nodeSize, 1))
                : throw file.Damaged("an index forms a loop");
            ByteReader records = node.Expect(next.Depth == 0 ? "BTLF"u8 : "BTIN"u8).Skip(2).Slice((long)next.Count * recordSize);
            for (int child = 0; next.Depth > 0 && child <= next.Count; child++)
            {
                nodes.Enqueue((node.Address(), node.Int(countSize), next.Depth - 1));
                node.Skip(totalSizes[next.Depth - 1]);
            }

            node.VerifyChecksum();
            while (records.Remaining > 0)
            {
                yield return records.Slice(recordSize);
            }
        }
    }

    /// <summary>A pointer to a child counts the records in and below it, in fields just wide enough for the most there could be.</summary>
    private static (int Count, int[] Totals) PointerSizes(Hdf5File file, int nodeSize, int recordSize, int depth)
    {
        long most = (nodeSize - Overhead) / recordSize;
        int countSize = ByteReader.SizeFor(most);
        int[] totals = new int[depth + 1];
        for (int level = 1; level <= depth; level++)
        {
            int pointer = file.AddressSize + countSize + totals[level - 1];
            long inNode = (nodeSize - Overhead - pointer) / (recordSize + pointer);
            most = ((inNode + 1) * most) + inNode;
            totals[level] = ByteReader.SizeFor(most);
        }

        return (countSize, totals);
    }
}
