namespace ElaaLab.Hdf5.Structures;

/// <summary>The version 1 B-tree, which indexes groups and chunks unless a file asks for the latest format.</summary>
internal static class OldTree
{
    /// <summary>Each key at the lowest level, and the address that it leads to.</summary>
    public static IEnumerable<(ByteReader Key, long Address)> Leaves(Hdf5File file, long root, int keySize)
    {
        var seen = new HashSet<long>();
        var nodes = new Queue<long>([root]);
        while (nodes.TryDequeue(out long node))
        {
            ByteReader head = seen.Add(node) ? file.Read(node, 8).Expect("TREE"u8) : throw file.Damaged("an index forms a loop");
            int level = head.Skip(1).Byte(), count = head.Int(2);
            ByteReader entries = file.Read(node + 8 + (2 * file.AddressSize), count * (keySize + file.AddressSize));
            while (entries.Remaining > 0)
            {
                var entry = (Key: entries.Slice(keySize), Address: entries.Address());
                if (level == 0)
                {
                    yield return entry;
                }
                else
                {
                    nodes.Enqueue(entry.Address);
                }
            }
        }
    }
}
