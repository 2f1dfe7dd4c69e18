namespace ElaaLab.Hdf5.Structures;

/// <summary>The start of an HDF5 file: how wide its fields are, and where its root group is.</summary>
internal readonly record struct Superblock(int AddressSize, int LengthSize, long Root)
{
    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    /// <summary>Where the superblock is, or -1. A user block, such as MATLAB's, may come before it.</summary>
    public static long Find(Stream stream)
    {
        Span<byte> found = stackalloc byte[Signature.Length];
        for (long place = 0; place + found.Length <= stream.Length; place = Math.Max(512, 2 * place))
        {
            stream.Position = place;
            stream.ReadExactly(found);
            if (found.SequenceEqual(Signature))
            {
                return place;
            }
        }

        return -1;
    }

    public static Superblock Read(Hdf5File file, long origin)
    {
        ByteReader block = file.ReadUpTo(0, 128).Expect(Signature);
        int version = block.Byte();
        int addressSize = block.Skip(version < 2 ? 4 : 0).Byte(), lengthSize = block.Byte(), status = block.Byte();
        if (version > 3 || addressSize is not (2 or 4 or 8) || lengthSize is not (2 or 4 or 8))
        {
            throw file.Unsupported($"its superblock is of version {version}, with addresses of {addressSize} bytes");
        }

        long start = block.Skip(version switch { 0 => 8, 1 => 12, _ => 0 }).Long(addressSize);
        long end = block.Skip(addressSize).Long(addressSize);
        long root = block.Skip(version < 2 ? addressSize + lengthSize : 0).Long(addressSize);
        if (version >= 2)
        {
            block.VerifyChecksum();
        }

        if (version == 3 && (status & 5) != 0)
        {
            throw new InputException(
                $"{file.Path} is still being written, or its writer crashed. Close it there, or run h5clear -s --increment on a copy.");
        }

        return end - start <= file.Length
            ? new(addressSize, lengthSize, root)
            : throw file.Damaged($"it has {origin + file.Length} of its {origin + end - start} bytes");
    }
}
