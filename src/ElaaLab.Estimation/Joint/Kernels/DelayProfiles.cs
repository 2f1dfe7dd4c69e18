using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>
/// Each element's residual against delay, scaled so that a path shows its amplitude. Single precision is enough to search in.
/// </summary>
internal sealed class DelayProfiles(Observation data, DelayGrid grid)
{
    // Indexed [element, bin], with the real part in X and the imaginary part in Y.
    private readonly Vector2[] values = GC.AllocateUninitializedArray<Vector2>(data.BlockCount * Lanes.Count * grid.Count);

    public DelayGrid Grid => grid;

    /// <summary>The wavenumber at which the profiles' phases hold.</summary>
    public double Carrier => data.Band.Carrier + grid.Detuning;

    /// <summary>Replaces the profiles by those of what a fit leaves.</summary>
    public void Load(Fit fit)
    {
        Component[] explained = fit.Explained();
        double cost = (12.0 * data.Band.Count * fit.Paths.Length) + (4.0 * grid.Fft.Size * Math.Log2(2 * grid.Fft.Size));
        fit.Problem.Workers.For(data.BlockCount, cost, (first, end) =>
        {
            using Scratch<ComplexLanes> residual = new(data.Band.Count), signature = new(data.Band.Count), bins = new(grid.Fft.Size);
            for (int block = first; block < end; block++)
            {
                fit.Data.Sweeps.Subtract(explained, data.Present, block, residual.Span, signature.Span);
                Transform(residual.Span, bins.Span);
                Store(block, bins.Span);
            }
        });
    }

    /// <summary>An element's profile at a delay, between bins by linear interpolation.</summary>
    public Vector2 At(int element, double delay)
    {
        double place = delay / grid.Spacing, below = Math.Floor(place);
        int bin = (int)(long)below, row = element * grid.Count, wrap = grid.Count - 1;
        return Vector2.Lerp(values[row + (bin & wrap)], values[row + ((bin + 1) & wrap)], (float)(place - below));
    }

    /// <summary>Each measured element's profile at its own delay.</summary>
    public ComplexVector At(RealVector delays)
    {
        ComplexVector samples = ComplexVector.Zeros(data.Elements);
        foreach (int n in data.Measured)
        {
            Vector2 value = At(n, delays[n]);
            samples[n] = new(value.X, value.Y);
        }

        return samples;
    }

    /// <summary>The power in each bin, summed over some elements.</summary>
    public float[] Power(int[] elements)
    {
        var squares = new float[2 * grid.Count];
        foreach (int element in elements)
        {
            ReadOnlySpan<float> parts = MemoryMarshal.Cast<Vector2, float>(values.AsSpan(element * grid.Count, grid.Count));
            TensorPrimitives.MultiplyAdd(parts, parts, squares, squares);
        }

        var power = new float[grid.Count];
        for (int bin = 0; bin < power.Length; bin++)
        {
            power[bin] = squares[2 * bin] + squares[(2 * bin) + 1];
        }

        return power;
    }

    /// <summary>The mean power of a bin that holds only noise, from the median of a sample of them all.</summary>
    public double TypicalPower()
    {
        long bins = (long)data.Measured.Length * grid.Count, stride = (bins / 2048) | 1;
        var powers = new float[bins / stride];
        for (int i = 0; i < powers.Length; i++)
        {
            (long measured, long bin) = Math.DivRem(i * stride, grid.Count);
            int element = data.Measured[measured];
            powers[i] = values[(element * grid.Count) + bin].LengthSquared() * (float)data.Looks[element];
        }

        Array.Sort(powers);
        return powers[powers.Length / 2] / Math.Log(2);
    }

    private void Transform(ReadOnlySpan<ComplexLanes> residual, Span<ComplexLanes> bins)
    {
        var scale = new Lanes(1.0 / residual.Length);
        bins.Clear();
        for (int k = 0; k < residual.Length; k++)
        {
            bins[grid.Slots[k]] += residual[k] * scale;
        }

        grid.Fft.Transform(bins);
    }

    private void Store(int block, ReadOnlySpan<ComplexLanes> bins)
    {
        // Negative delays are at the end of the transform, and of each row.
        int count = grid.Count, late = count + grid.First;
        Span<Vector2> rows = values.AsSpan(block * Lanes.Count * count, Lanes.Count * count);
        for (int bin = 0; bin < count; bin++)
        {
            ComplexLanes value = bins[bin < late ? bin : bin - count + bins.Length];
            Vector<float> parts = Vector.Narrow(value.Real, value.Imaginary);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                rows[(lane * count) + bin] = new(parts[lane], parts[Lanes.Count + lane]);
            }
        }
    }
}
