using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Floats = System.Numerics.Vector<float>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>Focuses some elements on many trial sources at once, in single precision and with a sine good to 0.1 %.</summary>
internal sealed class Beamformer
{
    private readonly int count;
    private readonly float[] x, y, z, curvature;

    /// <param name="sources">The trial sources; their lengths play no part.</param>
    /// <param name="wavelength">The wavelength, which becomes the unit of length.</param>
    public Beamformer(ReadOnlySpan<Source> sources, double wavelength)
    {
        count = sources.Length;
        int padded = (count + Floats.Count - 1) / Floats.Count * Floats.Count;
        (x, y, z, curvature) = (new float[padded], new float[padded], new float[padded], new float[padded]);
        for (int i = 0; i < count; i++)
        {
            Point3 direction = sources[i].Direction;
            (x[i], y[i], z[i]) = ((float)(-2 * direction.X), (float)(-2 * direction.Y), (float)(-2 * direction.Z));
            curvature[i] = (float)(sources[i].Curvature * wavelength);
        }
    }

    /// <summary>For each source, the squared magnitude of the samples' sum once its phases are taken out, over their number.</summary>
    public float[] Power(ReadOnlySpan<Sample> samples)
    {
        var power = new float[x.Length];
        Span<Floats> blocks = MemoryMarshal.Cast<float, Floats>(power.AsSpan());
        for (int block = 0; block < blocks.Length; block++)
        {
            blocks[block] = Focus(samples, block * Floats.Count) / samples.Length;
        }

        return power[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Fma(Floats a, Floats b, Floats c) => Vector.MultiplyAddEstimate(a, b, c);

    private Floats Focus(ReadOnlySpan<Sample> samples, int first)
    {
        Floats dx = new(x, first), dy = new(y, first), dz = new(z, first), curvatures = new(curvature, first);
        Floats real = Floats.Zero, imaginary = Floats.Zero;
        foreach (ref readonly Sample sample in samples)
        {
            Floats gap = Fma(curvatures, new(sample.SquaredOffset), Fma(dx, new(sample.X), Fma(dy, new(sample.Y), dz * sample.Z)));
            Floats turns = gap / (Floats.One + Vector.SquareRoot(Vector.Abs(Fma(curvatures, gap, Floats.One))));

            // Polynomials give the half angle, and doubling it covers the whole circle.
            Floats part = turns - Vector.Round(turns), square = part * part;
            Floats sinHalf = part * Fma(square, Fma(square, new(2.29917f), new(-5.13692f)), new(3.14064f));
            Floats cosHalf = Fma(square, Fma(square, new(3.58389f), new(-4.89117f)), new(0.999403f));
            Floats twiceSinHalf = sinHalf + sinHalf, sin = twiceSinHalf * cosHalf, cos = Fma(-twiceSinHalf, sinHalf, Floats.One);
            real += Fma(cos, new(sample.Real), sin * -sample.Imaginary);
            imaginary += Fma(sin, new(sample.Real), cos * sample.Imaginary);
        }

        return (real * real) + (imaginary * imaginary);
    }

    /// <summary>One element's value, at an offset in wavelengths from the point to which the sources refer.</summary>
    public readonly struct Sample(Point3 offset, Vector2 value)
    {
        public readonly float X = (float)offset.X, Y = (float)offset.Y, Z = (float)offset.Z, SquaredOffset = (float)offset.Dot(offset);
        public readonly float Real = value.X, Imaginary = value.Y;
    }
}
