namespace ElaaLab.Hdf5.Structures;

/// <summary>A name in a group. It leads to an address, to another path, or to a path in another file.</summary>
internal sealed record Link(string Name, long Address, string? Target = null, string? OtherFile = null)
{
    /// <summary>A group's links, from whichever of the three places they are kept in.</summary>
    public static Dictionary<string, Link> Of(Hdf5File file, ObjectHeader header)
    {
        IEnumerable<Link> links = header.All(MessageKind.Link).Select(Read);
        if (header.First(MessageKind.LinkInfo) is { } info)
        {
            info.Skip((info.Skip(1).Byte() & 1) * 8);
            links = links.Concat(FractalHeap.Indexed(file, info.Address(), info.Address(), idOffset: 4).Select(Read));
        }

        if (header.First(MessageKind.SymbolTable) is { } table)
        {
            links = links.Concat(ReadSymbolTable(file, table.Address(), table.Address()));
        }

        return links.DistinctBy(link => link.Name).ToDictionary(link => link.Name);
    }

    private static Link Read(ByteReader message)
    {
        int flags = message.Skip(1).Byte(), kind = (flags & 8) != 0 ? message.Byte() : 0;
        string name = message.Text(message.Skip(((flags & 4) * 2) + ((flags >> 4) & 1)).Long(1 << (flags & 3)));
        return kind switch
        {
            0 => new(name, message.Address()),
            1 => new(name, ByteReader.Undefined, Target: message.Text(message.Int(2))),
            64 => new(name, ByteReader.Undefined, OtherFile: message.Skip(3).Name(), Target: message.Name()),
            _ => new(name, ByteReader.Undefined, OtherFile: $"a place of the user-defined kind {kind}", Target: "/"),
        };
    }

    private static IEnumerable<Link> ReadSymbolTable(Hdf5File file, long tree, long heapAddress)
    {
        ByteReader heap = file.ReadUpTo(heapAddress, 32).Expect("HEAP"u8).Skip(4);
        long size = heap.Length();
        ByteReader names = file.Read(heap.Skip(file.LengthSize).Address(), size);
        int entrySize = file.LengthSize + file.AddressSize + 24;
        foreach (var (_, node) in OldTree.Leaves(file, tree, file.LengthSize))
        {
            ByteReader entries = file.Read(node + 8, file.Read(node, 8).Expect("SNOD"u8).Skip(2).Int(2) * entrySize);
            while (entries.Remaining > 0)
            {
                ByteReader entry = entries.Slice(entrySize);
                var link = new Link(names.Restarted().Skip(entry.Length()).Name(), entry.Address());
                yield return entry.Long(4) == 2 ? link with { Target = names.Restarted().Skip(entry.Skip(4).Long(4)).Name() } : link;
            }
        }
    }
}
