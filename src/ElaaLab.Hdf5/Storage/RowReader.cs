namespace ElaaLab.Hdf5.Storage;

/// <summary>
/// Reads an array of three axes a row at a time. Where one row crosses more chunks than the cache holds, its neighbours are read
/// with it, or each would unpack them all again.
/// </summary>
internal sealed class RowReader
{
    private const int BlockValues = 1 << 21;

    private readonly Hdf5Array array;
    private readonly int width, rowsInBlock;
    private readonly Lock gate = new();
    private Complex[] block = [];
    private (int Plane, int First)? held;

    public RowReader(Hdf5Array array)
    {
        (this.array, width) = (array, (int)array.Shape[2]);
        bool crowded = (double)array.Grain[0] * array.Grain[1] * width * array.Type.Size > ChunkCache.MaxBytes / 2;
        rowsInBlock = crowded ? (int)Math.Clamp(BlockValues / width, 1, array.Shape[1]) : 1;
    }

    public void Read(int plane, int row, Span<Complex> values)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)plane, array.Shape[0], nameof(plane));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, array.Shape[1], nameof(row));
        if (rowsInBlock == 1)
        {
            array.Read([plane, row, 0], [1, 1, width], values[..width]);
            return;
        }

        lock (gate)
        {
            int first = row - (row % rowsInBlock), count = (int)Math.Min(rowsInBlock, array.Shape[1] - first);
            if (held != (plane, first))
            {
                (held, block) = (null, block.Length > 0 ? block : new Complex[rowsInBlock * width]);
                array.Read([plane, first, 0], [1, count, width], block.AsSpan(0, count * width));
                held = (plane, first);
            }

            block.AsSpan((row - first) * width, width).CopyTo(values);
        }
    }
}
