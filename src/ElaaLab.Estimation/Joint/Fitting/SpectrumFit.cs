using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Gives a path a smooth response over frequency: a polynomial of the degree that the data pays for. It reaches only as far in delay as
/// an echo with the path's own wavefront has shown. A longer one would absorb a room's later paths, and they would pull the source.
/// </summary>
internal sealed class SpectrumFit(Problem problem)
{
    /// <summary>A spectrum can hold echoes up to this many delay resolutions from its path.</summary>
    public const double Reach = 12;

    /// <summary>An echo takes a degree of pi for each resolution that it lags, and half as much again makes it accurate.</summary>
    private const double DegreesPerResolution = 1.5 * Math.PI;

    /// <summary>Without any echo, a spectrum has up to the first degree. Each echo allows at least the second more.</summary>
    private const int SmoothDegree = 8, FurtherDegrees = 4;

    private Polynomials? basis;

    /// <summary>The fit with one path's spectrum and gain measured afresh, not yet refined.</summary>
    /// <param name="fit">The fit to improve.</param>
    /// <param name="index">The path.</param>
    /// <param name="echo">An echo of the path that the fit leaves, if one is known.</param>
    public Fit Propose(Fit fit, int index, Source? echo = null)
    {
        Band band = fit.Data.Band;
        basis ??= new Polynomials([band.Offsets], Math.Min(band.Count - 1, (int)(DegreesPerResolution * Reach)));
        (Complex[] beam, double precision) = Beam(fit, index);
        Complex[] coefficients = [.. basis.Values.Select(values => values.Zip(beam, (v, b) => v * b).Aggregate(Complex.Add))];
        FittedPath path = fit.Paths[index];
        int degree = BestDegree(coefficients.Take(1 + HighestDegree(path, echo)).ToArray(), precision);

        var response = new Complex[band.Count];
        for (int p = 0; p <= degree; p++)
        {
            for (int k = 0; k < response.Length; k++)
            {
                response[k] += coefficients[p] * basis.Values[p][k];
            }
        }

        var scale = Complex.FromPolarCoordinates(Math.Sqrt(response.Average(value => value.Power())), coefficients[0].Phase);
        if (!(scale.Magnitude > 0))
        {
            return fit;
        }

        Spectrum spectrum = degree == 0 ? Spectrum.Flat : new Spectrum(Array.ConvertAll(response, value => value / scale), 2 * degree);
        var wave = new Wave(fit.Problem, path.Source, path.Wave.Taper, spectrum);
        return fit.With(index, path with { Wave = wave, Gain = path.Gain * scale });
    }

    /// <summary>The array's output at each tone when focused on the path with the others removed, and its precision.</summary>
    private static (Complex[] Beam, double Precision) Beam(Fit fit, int index)
    {
        Observation data = fit.Data;
        FittedPath path = fit.Paths[index];
        Component[] others = [.. fit.Indices.Where(l => l != index)
            .Select(l => new Component(fit.Paths[l].Wave, fit.Likelihood.Expected(l)))];
        double total = Math.Max(path.Mean.Power().Dot(data.Looks), 1e-30);
        Complex[] sums = data.Sweeps.Less(others, data.Present).Beamform(path.Wave.Delay, path.Mean * data.Looks);
        return (Array.ConvertAll(sums, sum => sum / total), total / fit.Noise);
    }

    private int HighestDegree(FittedPath path, Source? echo)
    {
        (Band band, int present) = (problem.Data.Band, path.Wave.Spectrum.Parameters / 2);
        double lag = band.Apart(echo?.Length ?? path.Source.Length, path.Source.Length) / band.Resolution;
        return Math.Max(SmoothDegree, Math.Max(present + (echo is null ? 0 : FurtherDegrees), (int)(DegreesPerResolution * lag)));
    }

    private int BestDegree(Complex[] coefficients, double precision)
    {
        (int best, double most, double gain) = (0, 0, 0);
        for (int degree = 1; degree < coefficients.Length; degree++)
        {
            gain += (coefficients[degree].Power() * precision) - (2 * problem.ParameterCost);
            (best, most) = gain > most ? (degree, gain) : (best, most);
        }

        return best;
    }
}
