using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Lets a taper vary with frequency, as a horn's beam narrows towards the top of its band. The path's amplitude is multiplied by
/// 1 + the sum of c_pq P_p(position) Q_q(frequency), for real c and polynomials P and Q. The likelihood needs one spectrum for all
/// elements, so these terms are fitted to the residual and taken out of the data (backfitting). Each Q is orthogonal to the path's
/// spectrum, which leaves its amplitude at each element as it was.
/// </summary>
internal static class BeamNarrowing
{
    /// <summary>The degree of Q that follows a Gaussian beam over three octaves. P has a taper's degree.</summary>
    private const int FrequencyDegree = 4;

    /// <summary>The terms are used if they hold this share of the residual. What a room or an object scatters gives less.</summary>
    private const double LeastShare = 0.2;

    /// <summary>A beam's width goes with the wavelength, so it hardly changes over less than this share of the mean frequency.</summary>
    private const double LeastBandwidth = 0.25;

    /// <summary>A fit to the data less the terms of a dominant path's taper. It then has its own <see cref="Problem"/>.</summary>
    public static Fit Remove(Fit fit)
    {
        Observation data = fit.Data;
        FittedPath? path = Array.Find(fit.Paths, any => !any.Wave.Taper.IsUniform && any.MeanPower(data) > Artefacts.Dominant);
        if (path is null || data.Band.Width < LeastBandwidth * data.Band.Carrier)
        {
            return fit;
        }

        RealVector size = (path.Mean.Power() * data.Present).Sqrt();
        ComplexVector phase = path.Mean * (data.Present / size.Max(1e-150));
        List<RealVector> patterns = new Polynomials(data.Coordinates, TaperFit.DegreeOn(data), size.ToArray(data.Elements))
            .Values.ConvertAll(values => RealVector.Of(values));
        SweepMatrix residual = data.Sweeps.Less(fit.Explained(), data.Present);
        Component[] terms = [.. Spectra(path.Wave.Spectrum, data.Band).Select(spectrum =>
        {
            ComplexVector match = residual.Correlate(path.Wave.Delay, spectrum, fit.Problem.Workers).Match;
            RealVector inPhase = phase.ConjugateTimes(match).Real() * (1.0 / data.Band.Count);
            RealVector smooth = patterns.Select(pattern => pattern * pattern.Dot(inPhase)).Aggregate((sum, term) => sum + term);
            return new Component(new Wave(fit.Problem, path.Source, Taper.None, spectrum), phase * smooth);
        })];

        double energy = terms.Sum(term => term.Amplitude.Power().Dot(data.Looks)) * data.Band.Count;
        return energy > LeastShare * fit.MeanNoise * data.Size && energy > fit.Noise * fit.Problem.TaperCost(terms.Length * patterns.Count)
            ? Refiner.Refine(fit.In(fit.Problem with { Data = data.Less(terms) }))
            : fit;
    }

    /// <summary>A spectrum times each Q but the constant, with a mean power of 1.</summary>
    private static IEnumerable<Spectrum> Spectra(Spectrum spectrum, Band band)
    {
        double[] sizes = [.. band.Offsets.Select((_, k) => spectrum[k].Magnitude)];
        return new Polynomials([band.Offsets], FrequencyDegree, sizes).Values.Skip(1).Select(values => new Spectrum(
            [.. values.Select((value, k) => Complex.FromPolarCoordinates(Math.Sqrt(band.Count), spectrum[k].Phase) * value)], 0));
    }
}
