using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Rooms.Kernels;

/// <summary>Arithmetic on whole sweeps, element by element.</summary>
internal static class SweepAlgebra
{
    /// <summary>a^H b at each element.</summary>
    public static ComplexVector InnerProduct(Observation data, SweepMatrix a, SweepMatrix b)
    {
        ComplexVector products = ComplexVector.Zeros(data.Elements);
        for (int block = 0; block < data.BlockCount; block++)
        {
            ComplexLanes sum = default;
            ReadOnlySpan<ComplexLanes> first = a.Block(block), second = b.Block(block);
            for (int k = 0; k < first.Length; k++)
            {
                sum += first[k].InnerProduct(second[k]);
            }

            products.Blocks[block] = sum;
        }

        return products;
    }

    /// <summary>a + factor b, with a factor for each element.</summary>
    public static SweepMatrix Sum(Observation data, SweepMatrix a, ComplexVector factor, SweepMatrix b)
    {
        var result = new SweepMatrix(data.Elements, data.Band);
        for (int block = 0; block < data.BlockCount; block++)
        {
            Span<ComplexLanes> sum = result.Block(block), first = a.Block(block), second = b.Block(block);
            for (int k = 0; k < sum.Length; k++)
            {
                sum[k] = first[k] + (second[k] * factor.Blocks[block]);
            }
        }

        return result;
    }

    /// <summary>a + factor b.</summary>
    public static SweepMatrix Sum(Observation data, SweepMatrix a, double factor, SweepMatrix b) =>
        Sum(data, a, (data.Present * factor).ToComplex(), b);

    /// <summary>Each sweep times a banded matrix, whose row k is given from column k - <paramref name="reach"/> on.</summary>
    public static SweepMatrix Banded(Observation data, Complex[][] rows, int reach, SweepMatrix sweeps, Workers workers)
    {
        var result = new SweepMatrix(data.Elements, data.Band);
        workers.For(data.BlockCount, 8.0 * rows.Length * ((2 * reach) + 1), (first, end) =>
        {
            for (int block = first; block < end; block++)
            {
                Span<ComplexLanes> product = result.Block(block), sweep = sweeps.Block(block);
                for (int k = 0; k < product.Length; k++)
                {
                    int from = Math.Max(0, k - reach), count = Math.Min(product.Length, k + reach + 1) - from;
                    product[k] = Dot(rows[k].AsSpan(from - k + reach, count), sweep.Slice(from, count));
                }
            }
        });
        return result;
    }

    /// <summary>Even and odd terms have sums of their own, so that no multiplication waits for the last.</summary>
    private static ComplexLanes Dot(ReadOnlySpan<Complex> row, ReadOnlySpan<ComplexLanes> sweep)
    {
        ComplexLanes byReal = default, byImaginary = default, oddByReal = default, oddByImaginary = default;
        for (int j = 1; j < row.Length; j += 2)
        {
            byReal = sweep[j - 1].ScaleAdd(new Lanes(row[j - 1].Real), byReal);
            byImaginary = sweep[j - 1].ScaleAdd(new Lanes(row[j - 1].Imaginary), byImaginary);
            oddByReal = sweep[j].ScaleAdd(new Lanes(row[j].Real), oddByReal);
            oddByImaginary = sweep[j].ScaleAdd(new Lanes(row[j].Imaginary), oddByImaginary);
        }

        ComplexLanes sum = byReal + oddByReal + (byImaginary + oddByImaginary).TimesJ;
        return row.Length % 2 == 0 ? sum : sum + (sweep[^1] * row[^1]);
    }
}
