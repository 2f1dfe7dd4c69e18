namespace ElaaLab.Hdf5.Storage;

/// <summary>
/// The two chunk indexes of the latest format that are numbered lists. Each yields the entries that exist, with their numbers.
/// </summary>
internal static class ChunkArrays
{
    /// <summary>The index of an array that cannot grow without limit.</summary>
    public static IEnumerable<(long Number, ByteReader Entry)> Fixed(Hdf5File file, long address)
    {
        ByteReader header = file.ReadUpTo(address, 32).Expect("FAHD"u8).Skip(2);
        var list = new EntryList(file, header.Byte(), header.Byte());
        long count = header.Length(), block = header.Address();
        header.VerifyChecksum();
        if (block == ByteReader.Undefined)
        {
            return [];
        }

        int prefix = 6 + file.AddressSize;
        long bitmapSize = (list.Pages(count) + 7) / 8;
        byte[] written = file.Read(block, prefix + bitmapSize).Expect("FADB"u8).Skip(prefix - 4).Bytes(bitmapSize).ToArray();
        return list.Block(block, prefix + written.Length, 0, count, page => IsSet(written, page));
    }

    /// <summary>
    /// The index of an array with one unlimited axis: a few entries, then groups of blocks that double in number and size by turns.
    /// </summary>
    public static IEnumerable<(long Number, ByteReader Entry)> Extensible(Hdf5File file, long address)
    {
        ByteReader header = file.ReadUpTo(address, 80).Expect("EAHD"u8).Skip(2);
        int entrySize = header.Byte(), numberBits = header.Byte(), inIndex = header.Byte();
        int smallestBlock = header.Byte(), fewestBlocks = header.Byte();
        var list = new EntryList(file, entrySize, header.Byte());
        long used = header.Skip(4 * file.LengthSize).Length(), indexAddress = header.Skip(file.LengthSize).Address();
        header.VerifyChecksum();
        if (indexAddress == ByteReader.Undefined)
        {
            yield break;
        }

        ByteReader index = file.ReadUpTo(indexAddress, 1 << 16).Expect("EAIB"u8).Skip(2 + file.AddressSize);
        int groups = 1 + Math.Min(numberBits, 62) - BitOperations.Log2((uint)smallestBlock);
        int directGroups = 2 * BitOperations.Log2((uint)fewestBlocks);
        int pointers = (2 * (fewestBlocks - 1)) + groups - directGroups;
        index.Restarted().Skip(index.Position + (inIndex * entrySize) + (pointers * file.AddressSize)).VerifyChecksum();
        long number = 0;
        while (number < inIndex)
        {
            yield return (number++, index.Slice(entrySize));
        }

        int prefix = 6 + file.AddressSize + ((numberBits + 7) / 8);
        for (int group = 0; group < groups && number < used; group++)
        {
            long blocks = 1L << (group / 2), size = (long)smallestBlock << ((group + 1) / 2), pages = list.Pages(size);
            var (addresses, written) = group < directGroups
                ? (index.Slice(blocks * file.AddressSize), [])
                : ReadGroup(file, index.Address(), prefix, blocks, pages);
            for (long block = 0; addresses.Remaining > 0; block++)
            {
                long first = number + (block * size), firstPage = block * pages;
                foreach (var entry in list.Block(addresses.Address(), prefix, first, size, page => IsSet(written, firstPage + page)))
                {
                    yield return entry;
                }
            }

            number += blocks * size;
        }
    }

    private static (ByteReader Addresses, byte[] Written) ReadGroup(Hdf5File file, long address, int prefix, long blocks, long pages)
    {
        if (address == ByteReader.Undefined)
        {
            return (new(file, default), []);
        }

        long bitmapSize = blocks * ((pages + 7) / 8);
        ByteReader group = file.Read(address, prefix + bitmapSize + (blocks * file.AddressSize) + 4).Expect("EASB"u8).Skip(prefix - 4);
        byte[] written = group.Bytes(bitmapSize).ToArray();
        ByteReader addresses = group.Slice(blocks * file.AddressSize);
        group.VerifyChecksum();
        return (addresses, written);
    }

    private static bool IsSet(byte[] bitmap, long bit) => bit / 8 >= bitmap.Length || (bitmap[bit / 8] & (0x80 >> (int)(bit % 8))) != 0;

    /// <summary>
    /// A block of entries. A long one is cut into pages, each with its own checksum, and a page that was never written holds
    /// garbage.
    /// </summary>
    private sealed class EntryList(Hdf5File file, int entrySize, int pageBits)
    {
        private readonly long pageLength = entrySize > 0 && pageBits < 32 ? 1L << pageBits : throw file.Damaged("a chunk index is invalid");

        public long Pages(long count) => count > pageLength ? ((count - 1) / pageLength) + 1 : 0;

        public IEnumerable<(long Number, ByteReader Entry)> Block(
            long address, int prefix, long first, long count, Func<long, bool> isWritten)
        {
            if (address == ByteReader.Undefined || Pages(count) == 0)
            {
                return address == ByteReader.Undefined ? [] : Entries(address, prefix, first, count);
            }

            file.Read(address, prefix + 4).Skip(prefix).VerifyChecksum();
            return from page in Enumerable.Range(0, (int)Math.Min(Pages(count), int.MaxValue))
                   where isWritten(page)
                   let before = page * pageLength
                   let pageAddress = address + prefix + 4 + (before * entrySize) + (4L * page)
                   from entry in Entries(pageAddress, 0, first + before, Math.Min(pageLength, count - before))
                   select entry;
        }

        private IEnumerable<(long Number, ByteReader Entry)> Entries(long address, int prefix, long first, long count)
        {
            ByteReader block = file.Read(address, prefix + (count * entrySize) + 4), entries = block.Skip(prefix).Slice(count * entrySize);
            block.VerifyChecksum();
            while (entries.Remaining > 0)
            {
                yield return (first++, entries.Slice(entrySize));
            }
        }
    }
}
