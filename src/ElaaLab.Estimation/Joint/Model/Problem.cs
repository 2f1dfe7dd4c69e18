namespace ElaaLab.Estimation.Joint.Model;

/// <summary>What stays the same throughout one estimate.</summary>
internal sealed class Problem
{
    /// <summary>The noise is never taken to be weaker than this share of the signal, below which rounding would pass for paths.</summary>
    public const double LeastNoise = 1e-8;

    /// <summary>The odds against noise alone passing for a path are about e to this power.</summary>
    private const double Caution = 9;

    public Problem(Observation data, NeighbourGraph neighbours, IsingPrior? prior, Workers workers)
    {
        (Data, Neighbours, Workers) = (data, neighbours, workers);
        bool isDefault = prior is null || prior == IsingPrior.Default;

        // The default's visible variance only stands in for zero, and would widen the error bars of very clean data.
        prior = isDefault ? new() { VisibleVariance = 0, Topology = ArrayTopology.Chain } : prior!;
        double share = CouplingShare(prior.Topology, neighbours);
        ShadowPrior Shared(IsingCouplings couplings) => new(neighbours, couplings with { Beta = couplings.Beta * share });

        PriorIsFromOtherTopology = !isDefault && share != 1 && prior.Couplings is { EdgeBeta: null, Beta: not 0 };
        Scattered = Shared(prior.Couplings);
        Direct = prior.LineOfSight is { } direct ? Shared(direct) : Scattered;
        ExpectedRoughness = prior.VisibleVariance;
        ExpectedLeakage = Math.Max(prior.BlockedVariance - prior.VisibleVariance, 0.1 * prior.BlockedVariance);
        double across = 1 + (2 * data.Aperture / data.Band.Wavelength);
        double directions = Math.Max(data.Measured.Length, Math.Pow(across, data.Frame.Angles));
        PathCost = Math.Log(directions * across * data.Band.Count) + Caution;
    }

    public Observation Data { get; }

    public NeighbourGraph Neighbours { get; }

    public Workers Workers { get; }

    /// <summary>The prior of scattered paths.</summary>
    public ShadowPrior Scattered { get; }

    /// <summary>The prior of the line of sight.</summary>
    public ShadowPrior Direct { get; }

    /// <summary>Whether the user's prior was fitted on a line and is used on a mesh, or the reverse.</summary>
    public bool PriorIsFromOtherTopology { get; }

    /// <summary>The variance of a visible amplitude (sigma_v squared), until the data says otherwise.</summary>
    public double ExpectedRoughness { get; }

    /// <summary>The further variance of a blocked amplitude, from which learning starts.</summary>
    public double ExpectedLeakage { get; }

    /// <summary>The log-likelihood that a path must gain to be believed: the log of the number of places searched, and a margin.</summary>
    public double PathCost { get; }

    /// <summary>The log-likelihood that each number of a taper or a spectrum must gain.</summary>
    public double ParameterCost => 1 + (Math.Log(Data.Size) / 4);

    /// <summary>
    /// The vector operations to spend on a search that might never end: about a second's worth, and more on a large channel.
    /// </summary>
    public double Patience => 4e8 + (2000 * Data.Size);

    /// <summary>The price of a taper. Having one at all costs too, or it would often stand in for a soft shadow.</summary>
    public double TaperCost(int parameters) => parameters == 0 ? 0 : Caution + (parameters * ParameterCost);

    /// <summary>What a path costs a fit, apart from the likelihood.</summary>
    public double Price(FittedPath path) => PathCost + path.Shadow.Cost + (path.Shadow.IsSoft ? Caution : 0)
        + TaperCost(path.Wave.Taper.Parameters) + (ParameterCost * (path.Wave.Spectrum.Parameters + (path.Shadow.Screen?.Parameters ?? 0)));

    /// <summary>The factor on beta that keeps an element's total coupling where it has more or fewer neighbours than in the fit.</summary>
    private static double CouplingShare(ArrayTopology? fitted, NeighbourGraph neighbours) => (fitted, neighbours.Topology) switch
    {
        (ArrayTopology.Chain or ArrayTopology.Ring, ArrayTopology.Mesh) =>
            1 / Math.Max(1, (double)neighbours.Edges.Count / neighbours.Order.Count),
        (ArrayTopology.Mesh, not ArrayTopology.Mesh) => 2,
        _ => 1,
    };
}
