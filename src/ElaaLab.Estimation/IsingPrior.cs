namespace ElaaLab.Estimation;

/// <summary>
/// How blockage clusters, and what a blocked element still receives. The signs are the paper's: the energy is the sum
/// over edges of beta s s' plus the sum of gamma s, with s = +1 where the path is visible.
/// </summary>
public sealed record IsingPrior
{
    /// <summary>Spacings within this share of each other are the same.</summary>
    private const double SameSpacing = 0.01;

    /// <summary>Shadows of about twenty elements, on a fair share of the array.</summary>
    public static IsingPrior Default { get; } = new();

    /// <summary>The couplings of every path, or of the scattered paths if <see cref="LineOfSight"/> is given.</summary>
    public IsingCouplings Couplings { get; init; } = new(-1.5, -0.05);

    /// <summary>Separate couplings for the line of sight.</summary>
    public IsingCouplings? LineOfSight { get; init; }

    /// <summary>The variance of the amplitude at a blocked element (sigma_b squared).</summary>
    public double BlockedVariance { get; init; } = 0.05;

    /// <summary>The variance of the amplitude at an element that sees the path (sigma_v squared).</summary>
    public double VisibleVariance { get; init; } = 1e-4;

    /// <summary>The element spacing in metres for which the couplings hold, or null if they hold for any.</summary>
    public double? Spacing { get; init; }

    /// <summary>
    /// The kind of array on which the couplings were fitted, or null to use them as they are on any. Between a line and a mesh,
    /// <see cref="JointEstimator"/> shares the coupling out over the other number of neighbours, and warns that this is approximate.
    /// </summary>
    public ArrayTopology? Topology { get; init; }

    /// <summary>
    /// This prior at an array's spacing, so that shadows keep their share and their size in metres. The estimators call it themselves.
    /// </summary>
    /// <exception cref="InputException">The prior has values per edge or element, and they belong to another array.</exception>
    public IsingPrior For(ArrayGeometry array)
    {
        if (Spacing is { } stated && !(stated > 0 && double.IsFinite(stated)))
        {
            throw new InputException("The prior's spacing must be a positive number of metres.");
        }

        NeighbourGraph graph = array.Neighbours;
        double ratio = Spacing is { } fitted && graph.Spacing > 0 ? graph.Spacing / fitted : 1;
        bool same = Math.Abs(ratio - 1) <= SameSpacing;

        IsingCouplings Convert(IsingCouplings couplings)
        {
            // Making the model refuses values that do not suit the array.
            _ = couplings.On(graph);
            if (!same && (couplings.EdgeBeta ?? couplings.ElementGamma) is not null)
            {
                throw new InputException(
                    $"The prior's values per element belong to an array with a spacing of {Quantity.Format(Spacing!.Value, "m")}, "
                    + $"but this one has {Quantity.Format(graph.Spacing, "m")}. "
                    + "Fit the prior without --per-element to use it on other arrays.");
            }

            return same ? couplings : couplings.Resampled(ratio, axes: (Topology ?? graph.Topology) == ArrayTopology.Mesh ? 2 : 1);
        }

        return this with
        {
            Couplings = Convert(Couplings),
            LineOfSight = LineOfSight is { } direct ? Convert(direct) : null,
            Spacing = same ? Spacing : graph.Spacing,
        };
    }
}
