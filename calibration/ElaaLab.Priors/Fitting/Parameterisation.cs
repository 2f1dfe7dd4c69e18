namespace ElaaLab.Priors.Fitting;

/// <summary>
/// A prior as the vector that is optimised: the logarithms of the two variances, then for each kind of path beta, gamma and any
/// departures from them per edge and element. Each entry has a Gaussian penalty, which keeps the answer finite whatever the data.
/// </summary>
/// <param name="PerPath">Whether the line of sight has its own couplings.</param>
internal sealed record Parameterisation(bool PerPath)
{
    public const int BlockedVariance = 0, VisibleVariance = 1;

    /// <summary>The penalties' standard deviations. They are wide enough for a handful of shadows to outweigh them.</summary>
    private const double LogVarianceWidth = 4, BetaWidth = 2, GammaWidth = 1;

    /// <summary>Keeps exponentials finite when a line search steps far out.</summary>
    private const double Reach = 20;

    /// <summary>Whether beta is held at 0.</summary>
    public bool Independent { get; init; }

    /// <summary>The array whose edges and elements each get a departure, if any.</summary>
    public NeighbourGraph? PerElement { get; init; }

    /// <summary>The standard deviation of the departures' penalty.</summary>
    public double Spread { get; init; }

    public int Kinds => PerPath ? 2 : 1;

    private int Edges => PerElement?.Edges.Count ?? 0;

    private int Elements => PerElement?.Order.Count ?? 0;

    /// <summary>Where beta stands; gamma follows it. Kind 0 is every path, or the scattered ones; kind 1 is the line of sight.</summary>
    public int BetaIndex(int kind) => 2 + (kind * (2 + Edges + Elements));

    public bool IsDeparture(int index) => index >= 2 && (index - 2) % (2 + Edges + Elements) >= 2;

    public int KindOf(Pattern pattern) => PerPath && pattern.LineOfSight ? 1 : 0;

    public double[] Centres() => Encode(Independent ? IsingPrior.Default with { Couplings = new(0, 0) } : IsingPrior.Default);

    public double[] Widths() => Join(LogVarianceWidth, LogVarianceWidth, _ => (BetaWidth, GammaWidth), Spread);

    /// <summary>The prior's common values, with no departures.</summary>
    public double[] Encode(IsingPrior prior) => Join(Math.Log(prior.BlockedVariance), Math.Log(prior.VisibleVariance), kind =>
    {
        IsingCouplings couplings = (kind == 1 ? prior.LineOfSight : null) ?? prior.Couplings;
        return (Independent ? 0 : couplings.Beta, couplings.Gamma);
    }, 0);

    public IsingPrior Decode(double[] vector) => new()
    {
        BlockedVariance = Math.Exp(Limited(vector[BlockedVariance])),
        VisibleVariance = Math.Exp(Limited(vector[VisibleVariance])),
        Couplings = Couplings(vector, BetaIndex(0)),
        LineOfSight = PerPath ? Couplings(vector, BetaIndex(1)) : null,
    };

    /// <summary>Adds one pattern's slopes to a gradient.</summary>
    public void Add(double[] gradient, Pattern pattern, PatternLikelihood slopes, (double Blocked, double Visible) variances)
    {
        int at = BetaIndex(KindOf(pattern));
        gradient[BlockedVariance] += variances.Blocked;
        gradient[VisibleVariance] += variances.Visible;
        gradient[at] += Independent ? 0 : slopes.Beta.Sum();
        gradient[at + 1] += slopes.Gamma.Sum();
        for (int i = 0; i < Edges + Elements; i++)
        {
            gradient[at + 2 + i] += i < Edges ? slopes.Beta[i] : slopes.Gamma[i - Edges];
        }
    }

    private static double Limited(double value) => Math.Clamp(value, -Reach, Reach);

    private double[] Join(double blocked, double visible, Func<int, (double Beta, double Gamma)> common, double departure) =>
        [blocked, visible, .. Enumerable.Range(0, Kinds).Select(common).SelectMany(
            c => Enumerable.Repeat(departure, Edges + Elements).Prepend(c.Gamma).Prepend(c.Beta))];

    private IsingCouplings Couplings(double[] vector, int at)
    {
        double beta = Independent ? 0 : Limited(vector[at]), gamma = Limited(vector[at + 1]);
        return new(beta, gamma)
        {
            EdgeBeta = PerElement is null ? null : [.. vector.Skip(at + 2).Take(Edges).Select(departure => Limited(beta + departure))],
            ElementGamma = PerElement is null
                ? null
                : [.. vector.Skip(at + 2 + Edges).Take(Elements).Select(departure => Limited(gamma + departure))],
        };
    }
}
