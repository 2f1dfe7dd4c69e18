namespace ElaaLab.Hdf5.Storage;

/// <summary>
/// An array whose values are in other arrays. The HDF5 library gives the fill value for a source that it cannot find. Here every
/// source is opened before a value is read, and a missing one is refused.
/// </summary>
internal static class VirtualDataset
{
    private const int MaxNesting = 8, MaxMappings = 200_000;
    private const int SharedFileFlag = 1, SharedArrayFlag = 2, SameFileFlag = 4;

    /// <summary>Reads the rest of a layout message, and the list of mappings that it leads to.</summary>
    public static ArrayStorage Storage(Hdf5Array array, ByteReader layout, byte[] fill)
    {
        if (array.Nesting >= MaxNesting)
        {
            throw array.Error($"is a virtual dataset that is its own source, or is nested more than {MaxNesting} deep.");
        }

        var sources = new Dictionary<(string, string), Hdf5Array>();
        List<VirtualMapping> mappings = [];
        int total = 0;
        foreach (var (file, path, selected, places) in Entries(array, array.File.Heap.Object(layout.Address(), layout.Int(4))))
        {
            if (!sources.TryGetValue((file, path), out Hdf5Array? source))
            {
                Hdf5File home = file == "." ? array.File : array.File.Linked.Open(array.File, array.Path, file);
                sources[(file, path)] = source = home.Root.Find(path)?.SourceOf(array)
                    ?? throw array.Error($"takes values from {path} in {home.Path}, which has no such array.");
            }

            mappings.Add(new(array, places, source, selected ?? Selection.Whole(source.Shape)));
            if ((total += 1 + source.Storage.Mappings) > MaxMappings)
            {
                throw array.Error($"is a virtual dataset of more than the limit of {MaxMappings} parts.");
            }
        }

        void Read(long[] start, long[] count, Span<byte> values)
        {
            BoxCopy.Fill(values, fill);
            foreach (VirtualMapping mapping in mappings)
            {
                mapping.Read(start, count, values);
            }
        }

        return new(mappings.FirstOrDefault()?.Grain ?? ArrayStorage.Ones(array), Read) { Mappings = total };
    }

    /// <summary>The entries that select something. From version 1 on, one may refer to an earlier one for a name.</summary>
    private static List<(string File, string Path, Selection? Selected, Selection Places)> Entries(Hdf5Array array, ByteReader block)
    {
        int version = block.Byte();
        if (version > 1)
        {
            throw array.File.Unsupported($"{array.Path} is a virtual dataset of version {version}");
        }

        List<(string File, string Path, Selection? Selected, Selection Places)> entries = [];
        int Earlier() => block.Length() is >= 0 and var index && index < entries.Count
            ? (int)index
            : throw array.File.Damaged($"a source of {array.Path} has no name");
        string Name() => block.Name().Replace("%%", "%", StringComparison.Ordinal);
        for (long left = block.Length(), runs = 0; left > 0; left--)
        {
            int flags = version == 0 ? 0 : block.Byte();
            string file = (flags & SameFileFlag) != 0 ? "." : (flags & SharedFileFlag) != 0 ? entries[Earlier()].File : Name();
            string path = (flags & SharedArrayFlag) != 0 ? entries[Earlier()].Path : Name();
            Selection? selected = Selection.Read(block, array);
            Selection places = Selection.Read(block, array) ?? Selection.Whole(array.Shape);
            entries.Add((file, path, selected, places));
            if ((runs += places.Runs + (selected?.Runs ?? 0)) > Selection.MaxRuns || entries.Count > MaxMappings)
            {
                throw array.Error($"is a virtual dataset past the limit of {MaxMappings} parts or {Selection.MaxRuns} runs of indices.");
            }
        }

        block.VerifyChecksum();
        return entries.FindAll(entry => entry.Places.Count > 0);
    }
}
