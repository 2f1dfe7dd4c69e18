using System.Buffers.Binary;

namespace ElaaLab.Hdf5.Structures;

/// <summary>The two checksums that HDF5 uses.</summary>
internal static class Checksums
{
    /// <summary>Jenkins's lookup3 hash, which guards the file's structures.</summary>
    public static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        uint seed = 0xDEADBEEF + (uint)bytes.Length;
        Span<uint> state = [seed, seed, seed];
        Span<byte> block = stackalloc byte[12];
        for (int start = 0; start < bytes.Length; start += block.Length)
        {
            block.Clear();
            bytes.Slice(start, Math.Min(block.Length, bytes.Length - start)).CopyTo(block);
            for (int word = 0; word < 3; word++)
            {
                state[word] += BinaryPrimitives.ReadUInt32LittleEndian(block[(4 * word)..]);
            }

            bool last = start + block.Length >= bytes.Length;
            ReadOnlySpan<byte> rotations = last ? [14, 11, 25, 16, 4, 14, 24] : [4, 6, 8, 16, 19, 4];
            for (int round = 0; round < rotations.Length; round++)
            {
                ref uint a = ref state[round % 3], b = ref state[(round + 1) % 3], c = ref state[(round + 2) % 3];
                if (last)
                {
                    c = (c ^ b) - BitOperations.RotateLeft(b, rotations[round]);
                }
                else
                {
                    a = (a - c) ^ BitOperations.RotateLeft(c, rotations[round]);
                    c += b;
                }
            }
        }

        return state[2];
    }

    /// <summary>
    /// Whether a chunk has the Fletcher checksum that ends it. Each half is a sum modulo 65535, for which 0 and 65535 are the same.
    /// </summary>
    public static bool HasFletcher32(ReadOnlySpan<byte> chunk)
    {
        if (chunk.Length < 4)
        {
            return false;
        }

        ulong low = 0, high = 0;
        for (int i = 0, end = chunk.Length - 4; i < end; i += 2)
        {
            low += (uint)((chunk[i] << 8) | (i + 1 < end ? chunk[i + 1] : 0));
            high += low;
            (low, high) = (i & 0xFFFF) == 0 ? (low % 65535, high % 65535) : (low, high);
        }

        uint stored = BinaryPrimitives.ReadUInt32LittleEndian(chunk[^4..]);
        return low % 65535 == (stored & 0xFFFF) % 65535 && high % 65535 == (stored >> 16) % 65535;
    }
}
