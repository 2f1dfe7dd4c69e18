using System.Numerics;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// The factor by which a path's variances exceed those of the Fisher information. That takes the errors at the elements to be
/// independent, as noise is. Diffraction, antenna patterns and unresolved echoes are smooth, and average out far less.
/// </summary>
internal static class ModelError
{
    /// <summary>The modes of the residual are polynomials up to this degree, on a line and on other arrays.</summary>
    private const int LineDegree = 8, SurfaceDegree = 4;

    /// <summary>The modes of a path that shows no other distortion count only if they are this many standard errors too strong.</summary>
    private const double Significant = 6;

    /// <summary>Paths crowd an aperture if their unknowns take this share of its independent samples.</summary>
    private const double Crowded = 0.25;

    /// <summary>Elements sample a diffuse field more than once from this many to half a wavelength on.</summary>
    private const double Oversampled = 1.5;

    /// <summary>A fit that leaves less than this share of the power, noise aside, has resolved even crowded paths.</summary>
    private const double Complete = 0.02;

    /// <summary>A ripple of this share of a path's power can hide a wrong split between it and its neighbours.</summary>
    private const double StrongRipple = 0.01;

    /// <summary>The modes of a line, in phase and in amplitude, that a fit leaves to the residual.</summary>
    private const int SmoothModes = (2 * LineDegree) - 2;

    /// <summary>Each of these is an estimate of the same factor that is blind to some cause, so the largest is taken.</summary>
    public static double Inflation(Fit fit, int path) => Math.Max(
        Math.Max(CorrelationLength(fit, path) * fit.RelativeNoise(path), ModePower(fit, path)),
        Math.Max(Math.Max(Blending(fit, path), Crowding(fit, path)), PhaseFloor(fit, path)));

    /// <summary>
    /// Whether what the fit leaves may be multipath that close elements see alike, which makes patches of them fade together.
    /// </summary>
    public static bool MayFade(Fit fit, int path) => fit.Problem.Oversampling > Oversampled
        && ((fit.MeanNoise - (fit.Data.Means.RepeatNoise ?? 0)) / fit.Data.MeanLooks) + fit.Paths[path].Ripple > Complete
        && fit.Indices.Any(other => other != path && ShadowInference.OverlapInDelay(fit, path, other));

    /// <summary>
    /// A small array with close elements has few independent samples. A handful of paths can then fit a diffuse field, and leave a
    /// residual that looks like noise. So where paths crowd it, the others at a path's delay count as interference, spread over those
    /// samples. Elsewhere this is 0.
    /// </summary>
    public static double Crowding(Fit fit, int path)
    {
        Observation data = fit.Data;
        if (!MayFade(fit, path))
        {
            return 0;
        }

        double samples = data.Measured.Length / fit.Problem.Oversampling, unknowns = 0, interference = 0;
        Wave own = fit.Paths[path].Wave;
        foreach (int other in fit.Indices.Where(other => other != path))
        {
            Wave wave = fit.Paths[other].Wave;
            double overlap = data.Band.OverlapOf(own.Spectrum, wave.Spectrum).At(own.Delay - wave.Delay).Power().Dot(data.Present)
                / (data.Size * data.Band.Count);
            unknowns += overlap * NormalEquations.ParametersOfPath(data) / 2;
            interference += overlap * Math.Pow(fit.Strength(other), 2)
                * fit.Likelihood.Precision[path].Dot(fit.Paths[other].Shadow.Visible);
        }

        return unknowns > Crowded * samples ? fit.Problem.Oversampling + (interference / samples) : 0;
    }

    /// <summary>
    /// The power of the smooth modes of some errors that a path's fit leaves, in phase and in amplitude, and their number.
    /// </summary>
    /// <param name="data">The array.</param>
    /// <param name="weights">The root of each element's information.</param>
    /// <param name="errors">Each element's error in the path's phase, with unit variance in both parts if it is noise.</param>
    /// <param name="taperParameters">The number of amplitude modes that a taper has taken.</param>
    public static (double Power, int Count) ResidualModes(Observation data, RealVector weights, ComplexVector errors, int taperParameters)
    {
        var modes = new Polynomials(data.Coordinates, data.Frame.Rank == 1 ? LineDegree : SurfaceDegree, weights.ToArray(data.Elements));
        int phases = modes.CountUpTo(2), amplitudes = 1 + taperParameters, count = 0;
        double sum = 0;
        for (int mode = 0; mode < modes.Values.Count; mode++)
        {
            Complex size = errors.Dot(RealVector.Of(modes.Values[mode]));
            sum += (mode >= phases ? size.Imaginary * size.Imaginary : 0) + (mode >= amplitudes ? size.Real * size.Real : 0);
            count += (mode >= phases ? 1 : 0) + (mode >= amplitudes ? 1 : 0);
        }

        return (sum, count);
    }

    /// <summary>The diffuse power at a path's delay, and the ripple of all paths there. The fit may give it all to one.</summary>
    private static double RippleAt(Fit fit, int path) => (fit.Problem.ColouredNoise?.Peak * fit.RelativeNoise(path) ?? 0) + fit.Indices
        .Where(l => fit.HasRipple(l) && (l == path || ShadowInference.OverlapInDelay(fit, path, l))).Sum(l => fit.Paths[l].Ripple);

    private static bool IsDisturbed(Fit fit, int path) =>
        fit.IsDistorted(path) || fit.Problem.ColouredNoise is not null
        || RippleAt(fit, path) > StrongRipple * fit.Paths[path].Gain.Power();

    /// <summary>The number of elements over which the errors stay alike, if they are a first-order autoregression.</summary>
    private static double CorrelationLength(Fit fit, int path)
    {
        double correlation = IsDisturbed(fit, path) ? Math.Clamp(fit.RippleCorrelation(path), 0, 0.999) : 0;
        return Math.Max(1, Math.Min((1 + correlation) / (1 - correlation), fit.Data.Measured.Length / 4.0));
    }

    /// <summary>
    /// The series estimator of a long-run variance. The fit has absorbed the errors that look like a tilt or a bow of the wavefront,
    /// so their size is read from the next smoothest modes of the residual, in phase and in amplitude. Noise gives each a power of 1.
    /// </summary>
    private static double ModePower(Fit fit, int index)
    {
        (Observation data, FittedPath path) = (fit.Data, fit.Paths[index]);
        RealVector weights = (path.Mean.Power() * fit.Likelihood.Precision[index] * 0.5).Max(0).Sqrt();
        ComplexVector errors = path.Mean.ConjugateTimes(fit.Likelihood.Score[index]) * (1 / weights.Max(1e-150));
        (double sum, int count) = ResidualModes(data, weights, errors, path.Wave.Taper.Parameters);

        // The variance of Student's t allows for the few modes.
        bool counts = count > 2 && double.IsFinite(sum)
            && (IsDisturbed(fit, index) || sum > count + (Significant * Math.Sqrt(2 * count)));
        return counts ? sum / (count - 2) : 0;
    }

    /// <summary>
    /// In a narrow band the images in floor and ceiling arrive with the line of sight, from almost its direction. With their own masks
    /// they can absorb any smooth error of it, and the residual then shows none. So under strong ripple, or in diffuse multipath that
    /// close elements see alike, such neighbours count as interference that is spread over the smooth modes.
    /// </summary>
    private static double Blending(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        if (RippleAt(fit, index) < StrongRipple * path.Gain.Power() && !(fit.Problem.Diffuse is not null && MayFade(fit, index)))
        {
            return 0;
        }

        int[] others = [.. fit.Indices.Where(l => l != index && ShadowInference.OverlapInDelay(fit, index, l))];
        double share = others.Where(l => Artefacts.Touches(fit.Data, path, fit.Paths[l]))
            .Sum(l => fit.Paths[l].Gain.Power()) / path.Gain.Power();

        // Among other paths, a taper may be the beat with a neighbour that was not found. Half of that one's power is in the amplitude.
        if (others.Length > 0 && path.Wave.Taper.Values is { } taper)
        {
            RealVector seen = path.Shadow.Visible * fit.Data.Present;
            share += 2 * (((taper * taper).Dot(seen) * seen.Sum() / Math.Pow(taper.Dot(seen), 2)) - 1);
        }

        return fit.RelativeNoise(index) + (2 * Math.Min(1, share) * fit.GainInformation(index) / SmoothModes);
    }

    /// <summary>A source that is held in the plane was allowed a smooth error of phase, so its error bars allow for one too.</summary>
    private static double PhaseFloor(Fit fit, int path) =>
        fit.Paths[path].IsHeldInPlane ? 2 * Math.Pow(PlaneConstraint.PhaseError, 2) * fit.GainInformation(path) : 0;
}
