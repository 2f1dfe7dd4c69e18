namespace ElaaLab.Simulation.Propagation;

/// <summary>The Fresnel integral, which Math.NET lacks.</summary>
internal static class Fresnel
{
    /// <summary>Here the power series loses as much to rounding as the asymptotic one to truncation: about 1e-9.</summary>
    private const double Changeover = 3.5;

    /// <summary>The share of a wave that passes between two edges, given in Fresnel units.</summary>
    public static Complex Slit(double from, double to) => new Complex(0.5, 0.5) * Complex.Conjugate(Integral(to) - Integral(from));

    /// <summary>C(x) + j S(x), the integral of exp(j pi t^2 / 2) from 0 to x.</summary>
    public static Complex Integral(double x) =>
        x < 0 ? -Integral(-x) : x < Changeover ? PowerSeries(x) : new Complex(0.5, 0.5) - AsymptoticTail(x);

    private static Complex PowerSeries(double x)
    {
        Complex sum = 0, term = x, ratio = new(0, Math.PI * x * x / 2);
        for (int n = 0; Math.Abs(term.Real) + Math.Abs(term.Imaginary) > 1e-16; n++, term *= ratio / n)
        {
            sum += term / ((2 * n) + 1);
        }

        return sum;
    }

    private static Complex AsymptoticTail(double x)
    {
        double square = Math.PI * x * x;
        Complex sum = 0, term = 1;
        for (int odd = 1; odd < square && Math.Abs(term.Real) + Math.Abs(term.Imaginary) > 1e-16; odd += 2)
        {
            sum += term;
            term *= new Complex(0, -odd / square);
        }

        return Complex.ImaginaryOne * Complex.FromPolarCoordinates(1 / (Math.PI * x), square / 2) * sum;
    }
}
