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
        twiddles = new Complex[size];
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
        // Radix 4 takes two stages in each pass, so an odd number of them leaves one of radix 2.
        int quarter = 1 + (BitOperations.Log2((uint)Size) % 2);
        for (int i = 0; quarter == 2 && i < Size; i += 2)
        {
            (values[i], values[i + 1]) = (values[i] + values[i + 1], values[i] - values[i + 1]);
        }

        for (; quarter < Size; quarter *= 4)
        {
            int stride = Size / (4 * quarter);
            for (int i = 0; i < quarter; i++)
            {
                ComplexLanes once = twiddles[i * stride], twice = twiddles[2 * i * stride], thrice = twiddles[3 * i * stride];
                for (int at = i; at < values.Length; at += 4 * quarter)
                {
                    ref ComplexLanes a = ref values[at], b = ref values[at + quarter];
                    ref ComplexLanes c = ref values[at + (2 * quarter)], d = ref values[at + (3 * quarter)];
                    ComplexLanes second = b * twice, third = c * once, fourth = d * thrice;
                    ComplexLanes evenSum = a + second, evenDifference = a - second;
                    ComplexLanes oddSum = third + fourth, oddDifference = (third - fourth).TimesJ;
                    a = evenSum + oddSum;
                    b = evenDifference + oddDifference;
                    c = evenSum - oddSum;
                    d = evenDifference - oddDifference;
                }
            }
        }
    }
}
