using System.Numerics;
using ElaaLab.Recordings.Hdf5;

namespace ElaaLab.Recordings;

/// <summary>
/// Reads an array of [snapshot, element, frequency] a sweep at a time. Where one sweep crosses more chunks than the cache holds,
/// its neighbours are read with it, or each would unpack them all again.
/// </summary>
internal sealed class SweepReader
{
    private const int BlockSamples = 1 << 21;

    private readonly Hdf5Array array;
    private readonly ComplexType type;
    private readonly int points, elementsInBlock;
    private readonly Lock gate = new();
    private Complex[] block = [];
    private (int Snapshot, int First)? held;

    public SweepReader(Hdf5Array array, ComplexType type)
    {
        (this.array, this.type, points) = (array, type, (int)array.Shape[2]);
        bool crowded = (double)array.Grain[0] * array.Grain[1] * points * type.Size > ChunkCache.MaxBytes / 2;
        elementsInBlock = crowded ? (int)Math.Clamp(BlockSamples / points, 1, array.Shape[1]) : 1;
    }

    public void Read(int snapshot, int element, Span<Complex> sweep)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)snapshot, array.Shape[0], nameof(snapshot));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)element, array.Shape[1], nameof(element));
        if (elementsInBlock == 1)
        {
            type.Read(array, [snapshot, element, 0], [1, 1, points], sweep[..points]);
            return;
        }

        lock (gate)
        {
            int first = element - (element % elementsInBlock), count = (int)Math.Min(elementsInBlock, array.Shape[1] - first);
            if (held != (snapshot, first))
            {
                (held, block) = (null, block.Length > 0 ? block : new Complex[elementsInBlock * points]);
                type.Read(array, [snapshot, first, 0], [1, count, points], block.AsSpan(0, count * points));
                held = (snapshot, first);
            }

            block.AsSpan((element - first) * points, points).CopyTo(sweep);
        }
    }
}
