namespace ElaaLab.Estimation.Joint.Model;

/// <summary>The data, the prior, and the penalties under which fits are compared.</summary>
internal sealed record Problem
{
    /// <summary>The noise is never taken to be weaker than this share of the signal, below which rounding would pass for paths.</summary>
    private const double LeastNoise = 1e-8;

    /// <summary>The odds against noise alone passing for a path are about e to this power.</summary>
    public const double DetectionMargin = 9;

    /// <summary>A blocked amplitude is always less certain than a visible one, by at least this share of its variance.</summary>
    private const double LeastLeakageShare = 0.1;

    /// <summary>About a second of vector operations, and the further ones for each sample, which let a large channel take longer.</summary>
    private const double BaseOperations = 4e8, OperationsPerSample = 2000;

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
        ExpectedRipple = prior.VisibleVariance;
        ExpectedLeakage = Math.Max(prior.BlockedVariance - prior.VisibleVariance, LeastLeakageShare * prior.BlockedVariance);
        double across = 1 + (2 * data.Aperture / data.Band.Wavelength);
        double directions = Math.Max(data.Measured.Length, Math.Pow(across, data.Frame.Angles));
        PathCost = Math.Log(directions * across * data.Band.Count) + DetectionMargin;
        Oversampling = Math.Max(1, data.Measured.Length / HalfWavelengthCells(data, neighbours));
    }

    public Observation Data { get; init; }

    /// <summary>The diffuse multipath, once it has been found. Each path's ripple holds its level at that path's delay.</summary>
    public DiffuseProfile? Diffuse { get; init; }

    /// <summary>
    /// The same, if it is short. Paths then share their delays, and any further one would lower the cost just by absorbing some of it.
    /// So it is taken for the noise itself, spread over only the delays that it fills.
    /// </summary>
    public DiffuseProfile? ColouredNoise => Diffuse is { IsShort: true } ? Diffuse : null;

    /// <summary>The number of samples over which the noise is spread.</summary>
    public double NoisySamples => Data.Size * (ColouredNoise?.Occupancy ?? 1);

    /// <summary>
    /// The least noise. Many paths' ripples can absorb nearly all diffuse multipath, which still disturbs their delays as before.
    /// </summary>
    public double NoiseFloor => Diffuse is { IsShort: false } ? (Diffuse.Power + Diffuse.Noise) * Data.MeanLooks : LeastNoise;

    public NeighbourGraph Neighbours { get; }

    public Workers Workers { get; }

    /// <summary>The prior of scattered paths.</summary>
    public ShadowPrior Scattered { get; }

    /// <summary>The prior of the line of sight.</summary>
    public ShadowPrior Direct { get; }

    /// <summary>Whether the user's prior was fitted on a line and is used on a mesh, or the reverse.</summary>
    public bool PriorIsFromOtherTopology { get; }

    /// <summary>The variance of a visible amplitude (sigma_v squared), until the data says otherwise.</summary>
    public double ExpectedRipple { get; }

    /// <summary>The further variance of a blocked amplitude, from which learning starts.</summary>
    public double ExpectedLeakage { get; }

    /// <summary>The log-likelihood that a path must gain to be believed: the log of the number of places searched, and a margin.</summary>
    public double PathCost { get; }

    /// <summary>The log-likelihood that each number of a taper or a spectrum must gain: between Akaike's and Schwarz's.</summary>
    public double ParameterCost => 1 + (Math.Log(Data.Size) / 4);

    /// <summary>The vector operations to spend on a search that might never end.</summary>
    public double OperationBudget => BaseOperations + (OperationsPerSample * Data.Size);

    /// <summary>
    /// How many elements share one independent sample of a diffuse field, which stays alike over half a wavelength. It is at least 1.
    /// </summary>
    public double Oversampling { get; }

    /// <summary>Whether the array is a ring or an arc. Near its plane, a source's height hardly changes the wave.</summary>
    public bool IsFlatCurve => Data.Frame.Rank == 2 && Neighbours.Topology != ArrayTopology.Mesh;

    /// <summary>The penalty for a taper. Having one at all costs too, or it would often stand in for a soft shadow.</summary>
    public double TaperCost(int parameters) => parameters == 0 ? 0 : DetectionMargin + (parameters * ParameterCost);

    /// <summary>The penalty for a path from a source. Outside the user's box it is doubled.</summary>
    public double PenaltyAt(Source source) => Data.Allows(source) ? PathCost : 2 * PathCost;

    /// <summary>What a path costs a fit, apart from the likelihood.</summary>
    public double Penalty(FittedPath path) => PenaltyAt(path.Source) + path.Shadow.Cost + (path.Shadow.IsSoft ? DetectionMargin : 0)
        + TaperCost(path.Wave.Taper.Parameters) + (ParameterCost * (path.Wave.Spectrum.Parameters + (path.Shadow.Screen?.Parameters ?? 0)));

    /// <summary>The number of steps of half a wavelength along a curve, or of such squares over a mesh.</summary>
    private static double HalfWavelengthCells(Observation data, NeighbourGraph neighbours)
    {
        double half = data.Band.Wavelength / 2;
        if (neighbours.Topology != ArrayTopology.Mesh)
        {
            return 1 + (neighbours.Spacing * data.Elements / half);
        }

        double Cells(Point3 axis) => 1 + ((data.Offsets.Max(axis.Dot) - data.Offsets.Min(axis.Dot)) / half);
        return data.Frame.Axes.Take(data.Frame.Rank).Select(Cells).Aggregate(1.0, (product, cells) => product * cells);
    }

    /// <summary>The factor on beta that keeps an element's total coupling where it has more or fewer neighbours than in the fit.</summary>
    private static double CouplingShare(ArrayTopology? fitted, NeighbourGraph neighbours) => (fitted, neighbours.Topology) switch
    {
        (ArrayTopology.Chain or ArrayTopology.Ring, ArrayTopology.Mesh) =>
            1 / Math.Max(1, (double)neighbours.Edges.Count / neighbours.Order.Count),
        (ArrayTopology.Mesh, not ArrayTopology.Mesh) => 2,
        _ => 1,
    };
}
