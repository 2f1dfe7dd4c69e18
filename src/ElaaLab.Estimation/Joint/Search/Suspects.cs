namespace ElaaLab.Estimation.Joint.Search;

/// <summary>The paths of a fit that the search may have got wrong.</summary>
internal static class Suspects
{
    /// <summary>A path is in doubt when more than this share of the array is blocked.</summary>
    private const double MuchShadow = 0.12;

    /// <summary>Paths within this many beamwidths of each other are not resolved by the parts of the array that see both.</summary>
    private const double Close = 8;

    /// <summary>The paths that are faint, distorted, much shadowed or perhaps a grating lobe, the last found first.</summary>
    public static int[] Doubtful(Fit fit) => [.. fit.Indices.Reverse().Where(l => IsDoubtful(fit, l))];

    /// <summary>Whether another path arrives at nearly the same delay.</summary>
    public static bool IsCrowded(Fit fit, int index) =>
        fit.Indices.Any(other => other != index && ShadowInference.AreEntangled(fit, index, other));

    /// <summary>
    /// Whether a path shows the marks of a wrong minimum. On one that arrives alone, a shape or a weak ripple is no such mark.
    /// </summary>
    public static bool IsUntidy(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        bool strays = IsCrowded(fit, index) ? fit.IsDistorted(index) : path.Roughness > 0.01 * path.Gain.Power();
        return strays || path.Shadow.IsRagged || path.Source.Curvature < 0 || fit.Leakage > 1.5 * fit.Problem.ExpectedLeakage;
    }

    /// <summary>Sets of paths that may have been mixed up: those close to a doubtful one, or a lone one that may stand for two.</summary>
    public static List<int[]> Knots(Fit fit)
    {
        List<int[]> knots = [];
        foreach (int l in Doubtful(fit))
        {
            int[] entangled = [.. fit.Indices.Where(other => other == l || ShadowInference.AreEntangled(fit, l, other))];
            int[] close = Array.FindAll(entangled, other => fit.Data.BeamwidthsApart(fit.Paths[l].Source, fit.Paths[other].Source) < Close);
            if (close.Length > 1 || IsUntidy(fit, l) || !fit.Paths[l].Wave.Taper.IsUniform)
            {
                knots.Add(close);
                knots.Add([.. entangled.Where(other => close.Contains(other) || fit.Paths[other].Shadow.IsRagged)]);
                knots.AddRange(close.Where(other => other != l).Select(other => new[] { Math.Min(l, other), Math.Max(l, other) }));
            }
        }

        return [.. knots.DistinctBy(knot => knot.Sum(l => 1L << l))];
    }

    private static bool IsDoubtful(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        double noiseAtElement = fit.Noise / (fit.Data.Band.Count * fit.Data.MeanLooks);
        bool faint = path.MeanPower(fit.Data) * fit.Data.Measured.Length < 3 * fit.Problem.PathCost * noiseAtElement;

        // Noise alone now and then passes for a little roughness.
        bool distorted = path.Shadow.IsSoft || !path.Wave.Taper.IsUniform || (fit.IsRough(index) && path.Roughness > noiseAtElement / 2);
        return faint || distorted || path.Shadow.BlockedShare(fit.Data) > MuchShadow || MayBeAliased(fit.Problem, path.Source);
    }

    /// <summary>Whether the elements are far enough apart for a grating lobe of this direction to be a direction too.</summary>
    private static bool MayBeAliased(Problem problem, Source source)
    {
        Observation data = problem.Data;
        double sine = data.Frame.Axes.Take(data.Frame.Angles).Max(axis => Math.Abs(axis.Dot(source.Direction)));
        double spacing = problem.Neighbours.Spacing * data.Elements / data.Measured.Length;
        return (1.02 + sine) * spacing > data.Band.Wavelength;
    }
}
