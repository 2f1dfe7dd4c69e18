namespace ElaaLab.Hdf5.Storage;

/// <summary>Reads an array that is stored in chunks, which may be compressed or absent.</summary>
internal sealed class ChunkReader(Hdf5Array array, ChunkIndex index, FilterPipeline filters, byte[] fill)
{
    public void Read(long[] start, long[] count, Span<byte> values)
    {
        BoxCopy.Fill(values, fill);
        long[] shape = index.ChunkShape;
        foreach (var (corner, part) in Boxes.Cut(start, count, shape))
        {
            if (index.At(corner) is not { Size: > 0 } chunk)
            {
                continue;
            }

            long[] inChunk = [.. corner.Select((at, axis) => at % shape[axis])], inBox = Boxes.Minus(corner, start);
            var copy = new BoxCopy(array.Type.Size, part, (shape, inChunk), (count, inBox));
            if (filters.IsEmpty || index.IsUnfilteredEdge(corner))
            {
                copy.FromFile(array.File.Read, chunk.Address, values);
                continue;
            }

            ChunkCache cache = array.File.Linked.Chunks;
            lock (cache)
            {
                long address = array.File.FirstAddress + chunk.Address;
                copy.FromMemory(cache.Get(address, (int)index.ChunkBytes, bytes => filters.Decode(chunk, bytes)), values);
            }
        }
    }
}
