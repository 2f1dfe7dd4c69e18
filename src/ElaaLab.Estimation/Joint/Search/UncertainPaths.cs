namespace ElaaLab.Estimation.Joint.Search;

/// <summary>The paths of a fit that the search may have got wrong.</summary>
internal static class UncertainPaths
{
    /// <summary>A path is in doubt when more than this share of the array is blocked.</summary>
    private const double MuchShadow = 0.12;

    /// <summary>Paths within this many beamwidths of each other are not resolved by the parts of the array that see both.</summary>
    private const double Close = 8;

    /// <summary>A path is faint if it gains less than this many times its penalty.</summary>
    private const double Faint = 3;

    /// <summary>A ripple of 10 % in amplitude, and leakage of this many times the prior's, are more than a right fit leaves.</summary>
    private const double WeakRipple = 0.01, ExcessLeakage = 1.5;

    /// <summary>A grating lobe just beyond endfire still has its flank in view.</summary>
    private const double LargestSine = 1.02;

    /// <summary>The paths that are faint, distorted, much shadowed or perhaps a grating lobe, the last found first.</summary>
    public static int[] Of(Fit fit) => [.. fit.Indices.Reverse().Where(l => IsUncertain(fit, l))];

    /// <summary>Whether another path arrives at nearly the same delay.</summary>
    public static bool SharesDelay(Fit fit, int index) =>
        fit.Indices.Any(other => other != index && ShadowInference.OverlapInDelay(fit, index, other));

    /// <summary>
    /// Whether a path shows the marks of a wrong minimum. On one that arrives alone, a shape or a weak ripple is no such mark.
    /// Nor is a shadow in several parts, unless another path is close enough to have lent it some.
    /// </summary>
    public static bool IsImplausible(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        bool strays = SharesDelay(fit, index) ? fit.IsDistorted(index) : path.Ripple > WeakRipple * path.Gain.Power();
        bool isMixed = path.Shadow.IsFragmented && fit.Indices.Any(other => other != index && AreClose(fit, index, other));
        return strays || isMixed || path.Source.Curvature < 0 || fit.Leakage > ExcessLeakage * fit.Problem.ExpectedLeakage;
    }

    /// <summary>Sets of paths that may have been mixed up: those close to a doubtful one, or a lone one that may stand for two.</summary>
    public static List<int[]> UnresolvedGroups(Fit fit)
    {
        List<int[]> groups = [];
        foreach (int l in Of(fit))
        {
            int[] overlapping = [.. fit.Indices.Where(other => other == l || ShadowInference.OverlapInDelay(fit, l, other))];
            int[] close = Array.FindAll(overlapping, other => AreClose(fit, l, other));
            if (close.Length > 1 || IsImplausible(fit, l) || !fit.Paths[l].Wave.Taper.IsUniform)
            {
                groups.Add(close);
                groups.Add([.. overlapping.Where(other => close.Contains(other) || fit.Paths[other].Shadow.IsFragmented)]);
                groups.AddRange(close.Where(other => other != l).Select(other => new[] { Math.Min(l, other), Math.Max(l, other) }));
            }
        }

        return [.. groups.DistinctBy(group => group.Sum(l => 1L << l))];
    }

    private static bool AreClose(Fit fit, int first, int second) =>
        fit.Data.BeamwidthsApart(fit.Paths[first].Source, fit.Paths[second].Source) < Close;

    private static bool IsUncertain(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        double noiseAtElement = fit.Noise / (fit.Data.Band.Count * fit.Data.MeanLooks);
        bool faint = path.MeanPower(fit.Data) * fit.Data.Measured.Length < Faint * fit.Problem.PathCost * noiseAtElement;

        // Noise alone now and then passes for a little ripple.
        bool distorted = path.Shadow.IsSoft || !path.Wave.Taper.IsUniform || (fit.HasRipple(index) && path.Ripple > noiseAtElement / 2);
        return faint || distorted || path.Shadow.BlockedShare(fit.Data) > MuchShadow || MayBeAliased(fit.Problem, path.Source);
    }

    /// <summary>Whether the elements are far enough apart for a grating lobe of this direction to be a direction too.</summary>
    public static bool MayBeAliased(Problem problem, Source source)
    {
        Observation data = problem.Data;
        double sine = data.Frame.Axes.Take(data.Frame.Angles).Max(axis => Math.Abs(axis.Dot(source.Direction)));
        double spacing = problem.Neighbours.Spacing * data.Elements / data.Measured.Length;
        return (LargestSine + sine) * spacing > data.Band.Wavelength;
    }
}
