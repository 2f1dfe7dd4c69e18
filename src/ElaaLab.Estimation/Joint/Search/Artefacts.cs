namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Tells a new path from an artefact of one already found. Diffraction and antenna responses also leave spherical waves in the residual.
/// </summary>
internal static class Artefacts
{
    /// <summary>A fringe has less than this share of its parent's power.</summary>
    private const double Faint = 0.08;

    /// <summary>Diffraction that the model misses can put this share of a path's power in any direction.</summary>
    private const double VeryFaint = 0.005;

    /// <summary>Two wavefronts touch where their directions are within this many beamwidths.</summary>
    private const double Touching = 3;

    /// <summary>Their delays must also be within this many resolutions there.</summary>
    private const double TouchingDelay = 1.5;

    /// <summary>An echo has its parent's wavefront to this coherence, and lags by more resolutions than refinement would correct.</summary>
    private const double EchoCoherence = 0.9, LeastEchoLag = 0.2;

    /// <summary>A taper is a narrow beam if it lights less than this share of the array: 17 dB down at the ends, if Gaussian.</summary>
    private const double NarrowBeam = 0.6;

    /// <summary>Only a source with this share of the power shows its antenna. The taper of a weaker one may be its neighbours.</summary>
    public const double Dominant = 0.5;

    /// <summary>A standard-gain horn is up to so many wavelengths across, and is measured from several times as far.</summary>
    private const double AntennaWavelengths = 10, AntennaShareOfRange = 0.15;

    /// <summary>Two waves cancel if their sum lacks this share of their energy.</summary>
    private const double Cancelling = 0.1;

    /// <summary>
    /// The path, if any, that a candidate merely repeats at a slightly different delay: a sign that its spectrum is not flat.
    /// </summary>
    public static int? EchoedPath(Fit fit, Candidate candidate)
    {
        Observation data = fit.Data;
        for (int l = 0; l < fit.Paths.Length && data.Band.Count > 1; l++)
        {
            FittedPath path = fit.Paths[l];
            double lag = data.Band.Apart(candidate.Source.Length, path.Source.Length) / data.Band.Resolution;
            if (lag is > LeastEchoLag and < SpectrumFit.Reach && Coherence(data, path, candidate.Wave) > EchoCoherence)
            {
                return l;
            }
        }

        return null;
    }

    public static bool IsArtefact(Fit fit, int index) => IsFringe(fit, index) || IsPartOfAntenna(fit, index);

    /// <summary>
    /// Whether a path is a fringe of another: it is faint, its wavefront touches the other's somewhere on the array, and the
    /// other is no clean spherical wave even with it. The wave from a blocker's edge touches its parent at the shadow's edge.
    /// </summary>
    private static bool IsFringe(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            FittedPath parent = fit.Paths[l];
            double share = path.MeanPower(fit.Data) / parent.MeanPower(fit.Data);
            if (share < Faint && fit.IsDistorted(l)
                && Touches(fit.Data, path, parent, MayPointAnywhere(path, parent, share) ? double.PositiveInfinity : Touching))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether a path is part of a stronger one's antenna. A source with a narrow beam is several wavelengths across, and its wave can
    /// be written as a few point sources that largely cancel. None of those is where the antenna is.
    /// </summary>
    private static bool IsPartOfAntenna(Fit fit, int index) => fit.Indices.Any(l => l != index
        && (fit.IsDistorted(l) || fit.IsDistorted(index))
        && (fit.Paths[index].MeanPower(fit.Data), fit.Paths[l].MeanPower(fit.Data)) is var (own, other)
        && own < other && own + other > Dominant
        && (ShareBeam(fit.Data, fit.Paths[index], fit.Paths[l]) || ShareAntenna(fit.Data, fit.Paths[index], fit.Paths[l])));

    /// <summary>Whether one of two paths is a narrow beam, and the part of the array that it lights cannot tell them apart.</summary>
    private static bool ShareBeam(Observation data, FittedPath a, FittedPath b) =>
        Math.Min(LitShare(data, a), LitShare(data, b)) is var lit and < NarrowBeam
        && Touches(data, a, b, Touching / Math.Pow(lit, 1.0 / data.Frame.Angles));

    /// <summary>Whether two sources are as close as the parts of one antenna, and have a pattern: a taper, or waves that cancel.</summary>
    private static bool ShareAntenna(Observation data, FittedPath a, FittedPath b)
    {
        double range = 1 / Math.Max(a.Source.Curvature, b.Source.Curvature);
        double apart = (a.Source.Direction * (1 / a.Source.Curvature)).DistanceTo(b.Source.Direction * (1 / b.Source.Curvature));
        return apart < Math.Min(AntennaWavelengths * data.Band.Wavelength, AntennaShareOfRange * range)
            && data.Band.Apart(a.Source.Length, b.Source.Length) < data.Band.Resolution
            && (!a.Wave.Taper.IsUniform || !b.Wave.Taper.IsUniform
                || -2 * a.Mean.ConjugateTimes(b.Mean).Dot(data.Present).Real
                    > Cancelling * (a.Mean.Power() + b.Mean.Power()).Dot(data.Present));
    }

    /// <summary>The share of the array that a path's taper lights: (sum of power)^2 / (N sum of power^2).</summary>
    private static double LitShare(Observation data, FittedPath path)
    {
        if (path.Wave.Taper.Values is not { } taper)
        {
            return 1;
        }

        RealVector power = taper * taper * data.Present;
        return Math.Pow(power.Sum(), 2) / (data.Measured.Length * power.Dot(power));
    }

    /// <summary>How alike two waves are at the carrier, from 0 to 1, over the elements that see the path.</summary>
    private static double Coherence(Observation data, FittedPath path, Wave wave)
    {
        ComplexVector products = path.Mean.ConjugateTimes(wave.Amplitude);
        return products.Dot(data.Present).Magnitude / (products.Power().Sqrt().Dot(data.Present) + 1e-300);
    }

    /// <summary>A fragmented or very faint path, in the misfit of a parent's shape, needs only to share that parent's delay.</summary>
    private static bool MayPointAnywhere(FittedPath path, FittedPath parent, double share) =>
        ((parent.Shadow.IsSoft || !parent.Wave.Taper.IsUniform) && path.Shadow.IsFragmented) || (parent.Shadow.IsSoft && share < VeryFaint);

    /// <summary>Whether some element receives two paths at about one delay, from within so many beamwidths of each other.</summary>
    public static bool Touches(Observation data, FittedPath path, FittedPath parent, double beamwidths = Touching) => data.Measured.Any(n =>
    {
        (Source a, Source b) = (path.Source.SeenFrom(data.Offsets[n]), parent.Source.SeenFrom(data.Offsets[n]));
        return data.BeamwidthsApart(a, b) < beamwidths && data.Band.Apart(a.Length, b.Length) < TouchingDelay * data.Band.Resolution;
    });
}
