namespace ElaaLab.Methods.Waves;

/// <summary>The few operations on complex vectors that the methods are made of.</summary>
internal static class Vectors
{
    public static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    public static double Energy(ReadOnlySpan<Complex> values) => Inner(values, values).Real;

    /// <summary>The sum of conj(a) b.</summary>
    public static Complex Inner(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        double real = 0, imaginary = 0;
        for (int i = 0; i < a.Length; i++)
        {
            real += (a[i].Real * b[i].Real) + (a[i].Imaginary * b[i].Imaginary);
            imaginary += (a[i].Real * b[i].Imaginary) - (a[i].Imaginary * b[i].Real);
        }

        return new(real, imaginary);
    }

    /// <summary>The sums of conj(a) b weighted by the zeroth, first and second power of <paramref name="x"/>.</summary>
    public static (Complex Zeroth, Complex First, Complex Second) Moments(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, double[] x)
    {
        Complex zeroth = 0, first = 0, second = 0;
        for (int i = 0; i < x.Length; i++)
        {
            Complex product = Complex.Conjugate(a[i]) * b[i];
            zeroth += product;
            first += new Complex(product.Real * x[i], product.Imaginary * x[i]);
            second += new Complex(product.Real * x[i] * x[i], product.Imaginary * x[i] * x[i]);
        }

        return (zeroth, first, second);
    }

    public static void AddScaled(Span<Complex> sum, Complex scale, ReadOnlySpan<Complex> values)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += scale * values[i];
        }
    }
}
