using System.Numerics;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>The inverse Fourier transform, unscaled, of a whole block of elements at once.</summary>
internal sealed class BlockFft
{
    private readonly Complex[] twiddles;
    private readonly int[] slots;

    /// <param name="size">A power of two.</param>
    public BlockFft(int size)
    {
        twiddles = new Complex[size / 2];
        slots = new int[size];
        for (int i = 0; i < twiddles.Length; i++)
        {
            twiddles[i] = Complex.FromPolarCoordinates(1, 2 * Math.PI * i / size);
        }

        for (int i = 1; i < size; i++)
        {
            slots[i] = (slots[i / 2] / 2) + (i % 2 * size / 2);
        }
    }

    public int Size => slots.Length;

    /// <summary>Where to put the input of a frequency index, which may be negative.</summary>
    public int SlotOf(int frequency) => slots[frequency & (Size - 1)];

    /// <summary>Transforms inputs placed by <see cref="SlotOf"/> into outputs in their natural order.</summary>
    public void Transform(Span<ComplexLanes> values)
    {
        for (int half = 1; half < Size; half *= 2)
        {
            int stride = Size / (2 * half);
            for (int start = 0; start < Size; start += 2 * half)
            {
                Span<ComplexLanes> low = values.Slice(start, half), high = values.Slice(start + half, half);
                for (int i = 0; i < low.Length; i++)
                {
                    ComplexLanes even = low[i], odd = high[i] * twiddles[i * stride];
                    low[i] = even + odd;
                    high[i] = even - odd;
                }
            }
        }
    }
}
