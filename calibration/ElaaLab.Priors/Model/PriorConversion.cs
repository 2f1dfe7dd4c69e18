using ElaaLab.Estimation;

namespace ElaaLab.Priors;

/// <summary>
/// Carries a prior from the spacing at which it was fitted to another, so that shadows keep their share and their size in metres.
/// </summary>
internal static class PriorConversion
{
    /// <summary>Spacings within this share of each other are the same.</summary>
    public const double SameSpacing = 0.01;

    /// <exception cref="InputException">The prior has values per edge or element, and they belong to another array.</exception>
    public static IsingPrior For(IsingPrior prior, ArrayGeometry geometry)
    {
        NeighbourGraph graph = geometry.Neighbours;
        double ratio = prior.Spacing is { } fitted && graph.Spacing > 0 ? graph.Spacing / fitted : 1;
        bool same = Math.Abs(ratio - 1) <= SameSpacing;

        IsingCouplings Convert(IsingCouplings couplings)
        {
            CheckCount(couplings.EdgeBeta, graph.Edges.Count, "beta", "pairs of neighbours");
            CheckCount(couplings.ElementGamma, geometry.Count, "gamma", "elements");
            if (!same && (couplings.EdgeBeta ?? couplings.ElementGamma) is not null)
            {
                throw new InputException(
                    $"The prior's values per element belong to an array with a spacing of {Quantity.Format(prior.Spacing!.Value, "m")}, "
                    + $"but this one has {Quantity.Format(graph.Spacing, "m")}. "
                    + "Fit the prior without --per-element to use it on other arrays.");
            }

            return same ? couplings : Resample(couplings, ratio, axes: graph.Topology == ArrayTopology.Mesh ? 2 : 1);
        }

        return prior with
        {
            Couplings = Convert(prior.Couplings),
            LineOfSight = prior.LineOfSight is { } direct ? Convert(direct) : null,
            Spacing = same ? prior.Spacing : graph.Spacing,
        };
    }

    /// <summary>Exact on a line. A grid is treated as a line along each axis, and each takes an equal part of the bias.</summary>
    private static IsingCouplings Resample(IsingCouplings couplings, double ratio, int axes)
    {
        // Elements that do not cluster have no length scale to convert.
        if (couplings.Beta >= 0)
        {
            return couplings;
        }

        IsingCouplings line = ShadowProcess.Of(couplings.Beta, couplings.Gamma / axes).Resampled(ratio).ToCouplings();
        return line with { Gamma = line.Gamma * axes };
    }

    private static void CheckCount(IReadOnlyList<double>? values, int needed, string key, string things)
    {
        if (values is not null && values.Count != needed)
        {
            throw new InputException(
                $"The prior has {values.Count} values of {key}, but the array has {needed} {things}. Give one value, one for each, "
                + "or {\"line_of_sight\": ..., \"scattered\": ...} for values per path.");
        }
    }
}
