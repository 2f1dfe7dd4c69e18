namespace ElaaLab.Estimation.Joint.Search;

/// <summary>Gives paths what real antennas and blockers give them, where it lowers the cost: a taper, a soft shadow, a spectrum.</summary>
internal sealed class ShapeSelection(Problem problem)
{
    /// <summary>In dense multipath every path has ripple, and only the first few found are worth shaping again and again.</summary>
    private const int MostShaped = 4;

    /// <summary>A proposal that starts this many nats an element behind is not refined.</summary>
    private const double HopelessLoss = 0.25;

    /// <summary>A shape is decisive if it leaves this share of the ripple, or gains as much an element as halving the misfit.</summary>
    private const double DecisiveShare = 0.4, DecisiveGain = 0.5;

    private readonly TaperFit tapers = new(problem);
    private readonly SpectrumFit spectra = new(problem);

    /// <summary>The fit with the best new shape for each path in turn, or null if none helps.</summary>
    /// <param name="fit">The fit to improve.</param>
    /// <param name="decisive">
    /// Whether a shape must remove most of its path's ripple. A missing neighbour also makes a path ripple, and a shape
    /// that absorbed part of that ripple would hide it.
    /// </param>
    public Fit? Improve(Fit fit, bool decisive)
    {
        Fit best = fit;
        foreach (int l in fit.Indices.Where(l => l < MostShaped || l == fit.Paths.Length - 1 || fit.Paths[l].IsClean))
        {
            Fit from = best;
            foreach (Fit? proposal in Proposals(from, l))
            {
                if (IfBetter(from, proposal) is { } shaped && shaped.Cost < best.Cost && (!decisive || IsDecisive(from, shaped, l)))
                {
                    best = shaped;
                }
            }
        }

        return best == fit ? null : best;
    }

    /// <summary>The fit with a spectrum for one path that holds an echo of it, or null if that does not help.</summary>
    public Fit? WithSpectrum(Fit fit, int index, Source echo) => IfBetter(fit, spectra.Propose(fit, index, echo));

    /// <summary>Refines a proposal unless it is far behind from the start, and returns it if it then wins.</summary>
    private static Fit? IfBetter(Fit fit, Fit? proposal)
    {
        if (!(proposal?.Cost < fit.Cost + (HopelessLoss * fit.Data.Measured.Length)))
        {
            return null;
        }

        Fit settled = Refiner.Refine(proposal);
        return settled.Cost < fit.Cost - Refiner.CoarseTolerance ? settled : null;
    }

    private static bool HidesBothEnds(Fit fit, FittedPath path) => fit.Problem.Neighbours is { Topology: ArrayTopology.Chain } chain
        && path.Wave.Taper.IsUniform && !path.Shadow.IsSoft
        && path.Shadow.Visible[chain.Order[0]] + path.Shadow.Visible[chain.Order[^1]] == 0;

    /// <summary>An antenna that tapers a path colours it too, and with few tones no echo shows that.</summary>
    private IEnumerable<Fit?> Proposals(Fit fit, int index)
    {
        // A soft shadow over both ends of the array can mimic a beam, which is the likelier cause.
        if (HidesBothEnds(fit, fit.Paths[index]) && IfBetter(fit, tapers.Propose(fit, index)) is { } beam)
        {
            return [beam];
        }

        bool mayBeColoured = fit.Data.Band.Count > 1 && !fit.Paths[index].Wave.Taper.IsUniform;
        return ScreenFit.Propose(fit, index)
            .Append(EdgeWidthFit.Propose(fit, index))
            .Append(PartialShadowFit.Propose(fit, index))
            .Append(tapers.Propose(fit, index))
            .Append(mayBeColoured ? spectra.Propose(fit, index) : null);
    }

    private static bool IsDecisive(Fit before, Fit after, int index) =>
        after.Paths[index].Ripple <= DecisiveShare * before.Paths[index].Ripple
        || before.Cost - after.Cost > DecisiveGain * before.Data.Measured.Length;
}
