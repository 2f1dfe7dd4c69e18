using MathNet.Numerics;

namespace ElaaLab.Campaigns.Quality;

/// <summary>Means over the tones of a trace.</summary>
internal static class Traces
{
    public static double Power(Complex[] trace) => Correlation(trace, trace).Real;

    public static double Difference(Complex[] a, Complex[] b)
    {
        double sum = 0;
        for (int k = 0; k < a.Length; k++)
        {
            sum += (a[k] - b[k]).MagnitudeSquared();
        }

        return sum / a.Length;
    }

    /// <summary>Its phase is how far <paramref name="later"/> has turned from <paramref name="earlier"/>.</summary>
    public static Complex Correlation(Complex[] later, Complex[] earlier)
    {
        Complex sum = 0;
        for (int k = 0; k < later.Length; k++)
        {
            sum += later[k] * Complex.Conjugate(earlier[k]);
        }

        return sum / later.Length;
    }
}
