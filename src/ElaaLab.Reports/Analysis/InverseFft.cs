using System.Numerics;
using System.Runtime.CompilerServices;

namespace ElaaLab.Reports.Analysis;

/// <summary>
/// The unscaled inverse FFT for one power of two. Math.NET's works out its twiddle factors in each call and spreads short transforms over
/// threads, which makes it several times slower on the sweeps of an array.
/// </summary>
internal sealed class InverseFft(int size)
{
    private readonly Complex[] twiddles =
        [.. Enumerable.Range(0, size / 2).Select(k => Complex.FromPolarCoordinates(1, 2 * Math.PI * k / size))];

    /// <summary>Replaces x[k] by the sum of x[n] exp(j 2 π n k / size), by Cooley and Tukey's decimation in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<Complex> values)
    {
        for (int index = 1, reversed = 0; index < size; index++)
        {
            reversed ^= size - (size >> (1 + BitOperations.TrailingZeroCount(index)));
            if (index < reversed)
            {
                (values[index], values[reversed]) = (values[reversed], values[index]);
            }
        }

        for (int half = 1, stride = size / 2; half < size; (half, stride) = (2 * half, stride / 2))
        {
            for (int start = 0; start < size; start += 2 * half)
            {
                for (int k = 0; k < half; k++)
                {
                    Complex even = values[start + k], odd = values[start + half + k] * twiddles[k * stride];
                    (values[start + k], values[start + half + k]) = (even + odd, even - odd);
                }
            }
        }
    }
}
