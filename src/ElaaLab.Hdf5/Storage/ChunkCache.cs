namespace ElaaLab.Hdf5.Storage;

/// <summary>
/// Keeps the chunks that were unpacked last, as neighbouring sweeps share them. Callers hold its lock while they use one.
/// </summary>
internal sealed class ChunkCache
{
    public const int MaxBytes = 1 << 25;

    private const int BytesPerEntry = 100;

    private readonly Dictionary<(long Address, int Size), byte[]> chunks = [];
    private readonly Queue<(long Address, int Size)> oldestFirst = [];
    private long bytes;

    public byte[] Get(long address, int size, Action<byte[]> unpack)
    {
        if (chunks.TryGetValue((address, size), out byte[]? chunk))
        {
            return chunk;
        }

        while (bytes + size > MaxBytes && oldestFirst.TryDequeue(out var oldest))
        {
            chunks.Remove(oldest, out chunk);
            bytes -= oldest.Size + BytesPerEntry;
        }

        // Reusing the evicted buffer keeps large chunks from piling up as garbage.
        chunk = chunk?.Length == size ? chunk : new byte[size];
        unpack(chunk);
        oldestFirst.Enqueue((address, size));
        bytes += size + BytesPerEntry;
        return chunks[(address, size)] = chunk;
    }
}
