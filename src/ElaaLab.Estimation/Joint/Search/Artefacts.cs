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

    /// <summary>A path lies in a shadow if less than this share of its elements also see the shadowed path.</summary>
    private const double SharedElements = 0.2;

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

    /// <summary>
    /// Whether a path is a fringe of another: it is faint, its wavefront touches the other's somewhere on the array, and the
    /// other is no clean spherical wave even with it. The wave from a blocker's edge touches its parent at the shadow's edge.
    /// </summary>
    public static bool IsFringe(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            FittedPath parent = fit.Paths[l];
            double share = path.MeanPower(fit.Data) / parent.MeanPower(fit.Data);
            if (share < Faint && (fit.IsDistorted(l) || LiesInShadow(fit.Data, path, parent)) && Touches(fit.Data, path, parent, share))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How alike two waves are at the carrier, from 0 to 1, over the elements that see the path.</summary>
    private static double Coherence(Observation data, FittedPath path, Wave wave)
    {
        ComplexVector products = path.Mean.ConjugateTimes(wave.Amplitude);
        return products.Dot(data.Present).Magnitude / (products.Power().Sqrt().Dot(data.Present) + 1e-300);
    }

    /// <summary>What passes through a blocker is coherent, and looks like a path that only the shadow sees.</summary>
    private static bool LiesInShadow(Observation data, FittedPath path, FittedPath parent)
    {
        RealVector visible = path.Shadow.Visible * data.Present;
        return visible.Dot(parent.Shadow.Visible) < SharedElements * visible.Sum();
    }

    /// <summary>A fragmented or very faint path, in the misfit of a parent's shape, needs only to share that parent's delay.</summary>
    private static bool Touches(Observation data, FittedPath path, FittedPath parent, double share)
    {
        bool shaped = parent.Shadow.IsSoft || !parent.Wave.Taper.IsUniform;
        bool anyDirection = (shaped && path.Shadow.IsFragmented) || (parent.Shadow.IsSoft && share < VeryFaint);
        return data.Measured.Any(n =>
        {
            (Source a, Source b) = (path.Source.SeenFrom(data.Offsets[n]), parent.Source.SeenFrom(data.Offsets[n]));
            return (anyDirection || data.BeamwidthsApart(a, b) < Touching)
                && data.Band.Apart(a.Length, b.Length) < TouchingDelay * data.Band.Resolution;
        });
    }
}
